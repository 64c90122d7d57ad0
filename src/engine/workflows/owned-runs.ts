import { messageOf } from '../../model/refusal'
import type { Plan } from '../../model/workflows/plan-types'
import { MEMBERS_TOPIC, unlessOutage } from '../../store/peers'
import { Rounds } from '../../store/rounds'
import type { NodeStates, Run, RunEnding } from '../../store/workflows/run-record'
import { Events } from '../jobs/job-events'
import { SharedEvents } from '../jobs/shared-events'
import { Driver, type Stop } from './driver'
import { History } from './history'
import { plannedOf } from './planned'
import type { NestedRuns, WorkflowContext } from './step'

const ADOPT_EVERY_MS = 5000
const RETRY_MS = 1000
/** Thousands at once would crowd out their own jobs, and all wait for another lease if this process died too. */
const ADOPTED_AT_ONCE = 20
const RUN_CANCELLED = 'run cancelled'

interface Loaded {
  run: Run
  plan: Plan
  history: History
}

interface Owned {
  /** Null while its history is being read. */
  driver: Driver | null
  stop: Stop | null
  done: Promise<void>
}

/** The runs that belong to this process: those that it accepted, and those that it took over from dead ones. */
export class OwnedRuns {
  /** A run's record, when it has ended. */
  readonly ends: SharedEvents<Run>
  /** The key of a node whose state has changed. */
  readonly changes = new Events<string>()
  private readonly owned = new Map<string, Owned>()
  private readonly rounds: Rounds[] = []
  private stopping: Stop | null = null

  constructor(private readonly context: WorkflowContext & { nested: NestedRuns }) {
    this.ends = new SharedEvents(context, 'run', (id) => context.store.runs.get(id))
  }

  get count(): number {
    return this.owned.size
  }

  async start(adopts: boolean): Promise<void> {
    const { peers } = this.context.store
    const onFault = unlessOutage(this.context.onFault)
    const cancels = new Rounds(() => this.lookForCancels(), onFault, peers.lookMs)
    this.rounds.push(cancels)
    peers.hear(RUN_CANCELLED, (id) => (id === null ? cancels.ask() : this.stopRun(id, 'cancel')))
    if (!adopts) return
    const adoptions = new Rounds(
      () => this.adoptAll(),
      onFault,
      peers.isShared ? peers.lookMs : ADOPT_EVERY_MS,
    )
    this.rounds.push(adoptions)
    peers.hear(MEMBERS_TOPIC, adoptions.ask)
    const first = adoptions.ask()
    // In a cluster, the dead may have left more than a start should wait for.
    if (!peers.isShared) await first
  }

  async stop(how: Stop): Promise<void> {
    this.stopping = how
    const stopped = Promise.all(this.rounds.map((rounds) => rounds.stop()))
    for (const id of this.owned.keys()) this.stopRun(id, how)
    await stopped
    // A run may be starting a nested one just now.
    while (how === 'cancel' && this.owned.size > 0)
      await Promise.all(this.owned.values().map(({ done }) => done))
  }

  /** Undefined for a run that is not being driven here. */
  nodesOf(id: string): NodeStates | undefined {
    const owned = this.owned.get(id)
    return owned?.stop === 'interrupt' ? undefined : owned?.driver?.nodes
  }

  /** Drives a run that was just recorded as this process's. */
  begin(run: Run, plan: Plan): void {
    const { store } = this.context
    this.own(run.id, async () => ({
      run,
      plan,
      history: run.resumedFrom ? await History.of(store, run) : new History(),
    }))
  }

  /** False when the run belongs to another process that is alive. */
  async cancel(id: string): Promise<boolean> {
    const { runs, peers } = this.context.store
    peers.tell(RUN_CANCELLED, id)
    const worker = this.owned.has(id) ? undefined : (await runs.head(id))?.worker
    if (worker && !(await peers.isAlive(worker))) await this.adopt(worker, { id })
    return this.stopRun(id, 'cancel')
  }

  private stopRun(id: string, how: Stop): boolean {
    const owned = this.owned.get(id)
    if (!owned) return false
    owned.stop ??= how
    owned.driver?.stop(how)
    return true
  }

  private async lookForCancels(): Promise<void> {
    if (this.owned.size === 0) return
    const { runs, presence } = this.context.store
    for (const id of await runs.withCancelRequested(presence.id)) this.stopRun(id, 'cancel')
  }

  private async adoptAll(): Promise<void> {
    const { runs, peers } = this.context.store
    for (const worker of await runs.workersWithUnfinished()) {
      let mayHaveMore = !(await peers.isAlive(worker))
      while (mayHaveMore && !this.stopping)
        mayHaveMore = await this.adopt(worker, { oldest: ADOPTED_AT_ONCE })
    }
    if (peers.isShared) await this.matchRecords()
  }

  /** Resolves once they have been read, with whether there were any. */
  private async adopt(worker: string, which: { id: string } | { oldest: number }): Promise<boolean> {
    const { runs, presence } = this.context.store
    const ids = await runs.adopt(worker, presence.id, which)
    await Promise.allSettled(ids.map((id) => this.own(id, () => this.load(id))))
    return ids.length > 0
  }

  /**
   * Lets go of the runs that were taken over while this process was thought dead, and takes up those that are its own
   * by a commit whose answer was lost.
   */
  private async matchRecords(): Promise<void> {
    const { runs, presence } = this.context.store
    const driven = [...this.owned.keys()]
    const recorded = new Set(await runs.unfinishedOf(presence.id))
    for (const id of driven) if (!recorded.has(id)) this.stopRun(id, 'interrupt')
    for (const id of recorded) this.own(id, () => this.load(id))
  }

  /** Null when it has ended meanwhile. */
  private async load(id: string): Promise<Loaded | null> {
    const { store } = this.context
    const run = await store.runs.get(id)
    if (!run) throw new Error('its record is gone')
    if (run.completedAt) return null
    return { run, plan: (await plannedOf(store, run)).plan, history: await History.of(store, run) }
  }

  /** Drives a run, unless this process does already. Gives the first try at reading it, whose failure is seen to here. */
  private own(id: string, load: () => Promise<Loaded | null>): Promise<unknown> | undefined {
    if (this.owned.has(id)) return undefined
    const { peers } = this.context.store
    const owned: Owned = { driver: null, stop: this.stopping, done: Promise.resolve() }
    const reading = load()
    const drive = async (): Promise<void> => {
      const loaded = await peers.patiently((again) => (again ? load() : reading))
      if (!loaded) return
      const { run, plan, history } = loaded
      owned.driver = new Driver(this.context, run, plan, history, (key) => this.changes.publish(id, key))
      const stop = owned.stop ?? (run.cancelRequested ? 'cancel' : null)
      if (stop) owned.driver.stop(stop)
      const ending = await owned.driver.drive()
      if (this.stopping === 'interrupt' || owned.stop === 'interrupt') return
      const ended = await this.record(id, ending)
      this.ends.ended(id, ended && { ...run, ...ending, ...ended })
    }
    this.owned.set(id, owned)
    owned.done = drive()
      .catch((error) => this.giveUp(id, error))
      .finally(() => this.owned.delete(id))
    return reading
  }

  private record(id: string, ending: RunEnding): Promise<Pick<Run, 'completedAt' | 'isTracked'> | null> {
    const { runs, presence, peers } = this.context.store
    return peers.patiently(() => runs.end(id, presence.id, ending))
  }

  /** A run must not stay running because it could not be read or written, as on a full disk. */
  private async giveUp(id: string, error: unknown): Promise<void> {
    const message = `The run could not be carried on or recorded: ${messageOf(error)}. Resume it.`
    const ending: RunEnding = { status: 'failed', failure: { nodeKey: null, message }, nodeStates: new Map() }
    if (this.stopping !== 'interrupt') this.context.onFault(error)
    while (!this.stopping) {
      const recorded = await this.context.store.reserve
        .spendOn(() => this.record(id, ending))
        .then(
          () => true,
          () => false,
        )
      if (recorded) return
      await Bun.sleep(RETRY_MS)
    }
  }
}
