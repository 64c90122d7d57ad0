import { messageOf } from '../../model/refusal'
import type { Plan } from '../../model/workflows/plan-types'
import type { NodeStates, Run, RunEnding } from '../../store/workflows/run-record'
import { LOOK_AGAIN_MS } from '../jobs/await-end'
import { Events } from '../jobs/job-events'
import { Driver, type Stop } from './driver'
import { History } from './history'
import { plannedOf } from './planned'
import type { NestedRuns, WorkflowContext } from './step'

const ADOPT_EVERY_MS = 5000
const RETRY_MS = 1000

interface Owned {
  /** Null while its history is being read. */
  driver: Driver | null
  stop: Stop | null
  done: Promise<void>
}

/** The runs that belong to this process: those that it accepted, and those that it took over from dead ones. */
export class OwnedRuns {
  /** A run's record, when it has ended. */
  readonly ends = new Events<Run>()
  /** The key of a node whose state has changed. */
  readonly changes = new Events<string>()
  private readonly owned = new Map<string, Owned>()
  private readonly timers: Timer[] = []
  private adopting: Promise<void> = Promise.resolve()
  private stopping: Stop | null = null

  constructor(private readonly context: WorkflowContext & { nested: NestedRuns }) {}

  get count(): number {
    return this.owned.size
  }

  async start(adopts: boolean): Promise<void> {
    const { onFault } = this.context
    this.timers.push(setInterval(() => this.lookForCancels().catch(onFault), LOOK_AGAIN_MS).unref())
    if (!adopts) return
    await this.adoptAll()
    const again = (): void => {
      this.adopting = this.adopting.then(() => this.adoptAll()).catch(onFault)
    }
    this.timers.push(setInterval(again, ADOPT_EVERY_MS).unref())
  }

  async stop(how: Stop): Promise<void> {
    this.stopping = how
    for (const timer of this.timers) clearInterval(timer)
    for (const id of this.owned.keys()) this.stopRun(id, how)
    await this.adopting
    // A run may be starting a nested one just now.
    while (how === 'cancel' && this.owned.size > 0)
      await Promise.all(this.owned.values().map(({ done }) => done))
  }

  /** Undefined for a run that is not being driven here. */
  nodesOf(id: string): NodeStates | undefined {
    return this.owned.get(id)?.driver?.nodes
  }

  /** Drives a run that was just recorded as this process's. */
  begin(run: Run, plan: Plan): void {
    const history = run.resumedFrom ? History.of(this.context.store, run) : new History()
    this.own(run.id, async () => ({ run, plan, history: await history }))
  }

  /** False when the run belongs to another process that is alive. */
  async cancel(id: string): Promise<boolean> {
    const { runs, presence } = this.context.store
    const worker = this.owned.has(id) ? undefined : (await runs.head(id))?.worker
    if (worker && !presence.isAlive(worker)) await this.adopt(worker, id)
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
    const { runs, presence } = this.context.store
    for (const worker of await runs.workersWithUnfinished())
      if (!presence.isAlive(worker)) await this.adopt(worker)
  }

  private async adopt(worker: string, only?: string): Promise<void> {
    const { store } = this.context
    for (const id of await store.runs.adopt(worker, store.presence.id, only)) {
      this.own(id, async () => {
        const run = await store.runs.get(id)
        if (!run) throw new Error('its record is gone')
        return { run, plan: (await plannedOf(store, run)).plan, history: await History.of(store, run) }
      })
    }
  }

  private own(id: string, load: () => Promise<{ run: Run; plan: Plan; history: History }>): void {
    const owned: Owned = { driver: null, stop: this.stopping, done: Promise.resolve() }
    const drive = async (): Promise<void> => {
      const { run, plan, history } = await load()
      owned.driver = new Driver(this.context, run, plan, history, (key) => this.changes.publish(id, key))
      const stop = owned.stop ?? (run.cancelRequested ? 'cancel' : null)
      if (stop) owned.driver.stop(stop)
      const ending = await owned.driver.drive()
      if (this.stopping === 'interrupt') return
      const ended = await this.record(id, ending)
      this.ends.publish(id, ended && { ...run, ...ending, ...ended })
    }
    this.owned.set(id, owned)
    owned.done = drive()
      .catch((error) => this.giveUp(id, error))
      .finally(() => this.owned.delete(id))
  }

  private record(id: string, ending: RunEnding): Promise<Pick<Run, 'completedAt' | 'isTracked'> | null> {
    const { runs, presence } = this.context.store
    return runs.end(id, presence.id, ending)
  }

  /** A run must not stay running because it could not be read or written, as on a full disk. */
  private async giveUp(id: string, error: unknown): Promise<void> {
    const message = `The run could not be carried on or recorded: ${messageOf(error)}. Resume it.`
    const ending: RunEnding = { status: 'failed', failure: { nodeKey: null, message }, nodeStates: new Map() }
    if (this.stopping !== 'interrupt') this.context.onFault(error)
    while (!this.stopping) {
      const recorded = await this.record(id, ending).then(
        () => true,
        () => false,
      )
      if (recorded) return
      await Bun.sleep(RETRY_MS)
    }
  }
}
