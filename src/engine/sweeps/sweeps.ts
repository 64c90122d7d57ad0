import { Refusal } from '../../model/refusal'
import type { TableRow } from '../../model/sweeps/cell'
import { quote } from '../../model/wording'
import { MEMBERS_TOPIC, unlessOutage } from '../../store/peers'
import { Rounds } from '../../store/rounds'
import { isId, newId, now } from '../../store/schema'
import { PAGE_ROWS } from '../../store/sweeps/rows'
import type { Sweep, SweepHead } from '../../store/sweeps/sweep-record'
import { awaitEnd } from '../jobs/await-end'
import { CANCEL_WAIT_SECONDS } from '../jobs/jobs'
import { SharedEvents } from '../jobs/shared-events'
import type { Stop } from '../workflows/driver'
import { ColumnCache } from './column-cache'
import { SweepDriver } from './driver'
import type { Prepared, SweepRequest } from './prepare'
import { Sheet } from './sheet'
import type { SweepContext } from './target'

const SWEEP_CANCELLED = 'sweep cancelled'

/** Accepts sweeps, drives those of this process, and lets callers read, await, cancel and resume them. */
export class Sweeps {
  /** A sweep's record, when it has ended. */
  readonly events: SharedEvents<Sweep>
  readonly columns = new ColumnCache()
  private readonly drivers = new Map<string, SweepDriver>()
  /** Those that are being accepted or resumed, and so have no driver yet. */
  private readonly starting = new Set<string>()
  private adopts = false
  private hasDriven = false
  private stopping: Stop | null = null
  private looking: Rounds | null = null

  constructor(private readonly context: SweepContext) {
    this.events = new SharedEvents(context, 'sweep', (id) => context.store.sweeps.get(id))
  }

  /** Call it once jobs and runs have started. A server `adopts` the sweeps that dead processes left. */
  async start(adopts: boolean): Promise<void> {
    this.adopts = adopts
    await this.lookAround()
    const { peers } = this.context.store
    this.looking = new Rounds(() => this.lookAround(), unlessOutage(this.context.onFault), peers.lookMs)
    peers.hear(SWEEP_CANCELLED, this.looking.ask)
    if (adopts) peers.hear(MEMBERS_TOPIC, this.looking.ask)
  }

  /** Call it before runs and jobs stop. */
  async stop(how: Stop): Promise<void> {
    this.stopping = how
    await this.looking?.stop()
    await Promise.all(this.drivers.values().map((driver) => driver.close(how)))
  }

  /** Reads and checks a request, and stores nothing. */
  async prepare(request: SweepRequest): Promise<Prepared> {
    return (await import('./prepare')).prepare(this.context, request)
  }

  async submit(request: SweepRequest): Promise<Sweep> {
    const prepared = await this.prepare(request)
    const { source, setup, problems, missing } = prepared
    if (problems.length > 0)
      throw Refusal.ofProblems(problems, {
        missing_required_inputs: missing.length > 0 ? missing : undefined,
      })
    const storeRows = (id: string): Promise<void> => this.storeTable(id, prepared)
    return this.accept(request.owner, prepared, source.total, setup.vary.length === 0 ? storeRows : undefined)
  }

  /** Records a sweep that has been checked, and starts it. */
  async accept(
    owner: string,
    { target, setup, sourceName }: Pick<Prepared, 'target' | 'setup' | 'sourceName'>,
    total: number,
    storeRows?: (id: string) => Promise<void>,
  ): Promise<Sweep> {
    const { sweeps, presence, peers, reserve } = this.context.store
    reserve.keep()
    const createdAt = now()
    const sweep: Sweep = {
      id: newId(),
      owner,
      ...target.ids,
      ...{ status: 'running', worker: presence.id, cancelRequested: false, error: null },
      ...{ total, completed: 0, failed: 0, createdAt, startedAt: createdAt, completedAt: null },
      label: { name: target.name, version: target.version, source: sourceName, isSeek: setup.seek && true },
      outputs: target.outputs,
      setup,
    }
    using _starting = this.markStarting(sweep.id)
    await this.context.access.ifRoom(owner, () => sweeps.insert({ ...sweep, status: 'preparing' }))
    try {
      await storeRows?.(sweep.id)
      await peers.patiently(() => sweeps.markRunning(sweep.id))
    } catch (error) {
      await reserve.spendOn(() => sweeps.remove(sweep.id))
      throw error
    }
    this.drive(sweep)
    return sweep
  }

  async get(id: string): Promise<Sweep> {
    const sweep = isId(id) ? await this.context.store.sweeps.get(id) : undefined
    if (sweep && sweep.status !== 'preparing') return sweep
    throw new Refusal('not_found', `No sweep has the id ${quote(id)}. "toolcrib sweeps list" shows them.`)
  }

  async sheetOf(id: string): Promise<Sheet> {
    return new Sheet(this.context.store, await this.get(id))
  }

  async isUnderWay(id: string): Promise<boolean> {
    return (await this.context.store.sweeps.head(id))?.completedAt === null
  }

  /** The sweep once it has ended, or as it is after `seconds`. */
  wait(id: string, seconds: number): Promise<Sweep> {
    return awaitEnd(this, id, seconds)
  }

  /** The rows that have ended keep their results. */
  cancel(id: string): Promise<Sweep> {
    return awaitEnd(this, id, CANCEL_WAIT_SECONDS, async () => {
      const sweep = await this.get(id)
      if (sweep.completedAt) return sweep
      const { sweeps, peers, reserve } = this.context.store
      await reserve.spendOn(() => sweeps.requestCancel(id))
      peers.tell(SWEEP_CANCELLED, id)
      await this.adoptIfLeft(sweep)
      this.drivers.get(id)?.stop('cancel')
      return sweep
    })
  }

  /** Runs every row that has not completed, on the version that the sweep began with. */
  async resume(id: string): Promise<Sweep> {
    const { sweeps, presence, peers } = this.context.store
    const { completedAt, worker } = await this.get(id)
    if (!completedAt && !(await peers.isAlive(worker))) await this.cancel(id)
    using _starting = this.markStarting(id)
    const isReopened = await sweeps.reopen(id, presence.id)
    const sweep = await this.get(id)
    if (!isReopened)
      throw new Refusal(
        'conflict',
        `Only a sweep that failed or was cancelled can be resumed. This one is ${sweep.status}.`,
      )
    this.drive(sweep)
    return sweep
  }

  private async storeTable(id: string, { source }: Prepared): Promise<void> {
    const { rows: store } = this.context.store.sweeps
    let page = 0
    let held: TableRow[] = []
    for await (const rows of source.rows()) {
      for (const row of rows) {
        if (row.line === null || held.push(row) < PAGE_ROWS) continue
        await store.addPage(id, page++, held)
        held = []
      }
    }
    if (held.length > 0) await store.addPage(id, page, held)
  }

  private markStarting(id: string): Disposable {
    this.starting.add(id)
    return { [Symbol.dispose]: () => void this.starting.delete(id) }
  }

  private drive(sweep: Sweep): void {
    const { id } = sweep
    const driver = new SweepDriver(this.context, sweep)
    this.drivers.set(id, driver)
    this.hasDriven = true
    if (this.stopping) driver.close(this.stopping)
    driver.done
      .then(async () => {
        if (this.drivers.get(id) === driver) this.drivers.delete(id)
        const ended = this.stopping ? undefined : await this.context.store.sweeps.get(id)
        if (ended?.completedAt) this.events.ended(id, ended)
      })
      .catch(unlessOutage(this.context.onFault))
  }

  /** Finds what other processes have done: asked for a cancel, died, or taken this one for dead. */
  private async lookAround(): Promise<void> {
    const { sweeps, presence, peers } = this.context.store
    if (!this.adopts && (peers.isShared ? !this.hasDriven : this.drivers.size === 0)) return
    for (const head of await sweeps.unfinished()) {
      const driver = this.drivers.get(head.id)
      const isOurs = head.worker === presence.id
      if (peers.isShared && !isOurs) driver?.stop('interrupt')
      if (head.cancelRequested) driver?.stop('cancel')
      if (driver || this.stopping) continue
      // One of ours has no driver after an outage of the database.
      if (isOurs && peers.isShared) await this.takeUp(head.id)
      else if (this.adopts) await this.adoptIfLeft(head)
    }
  }

  private async adoptIfLeft(head: SweepHead): Promise<void> {
    const { sweeps, presence, peers } = this.context.store
    if (!(await peers.isAlive(head.worker)) && (await sweeps.adopt(head, presence.id)))
      await this.takeUp(head.id)
  }

  private async takeUp(id: string): Promise<void> {
    const { sweeps, presence } = this.context.store
    const isInHand = (): boolean => this.starting.has(id) || this.drivers.has(id)
    const sweep = isInHand() ? undefined : await sweeps.get(id)
    if (!sweep || sweep.completedAt || sweep.worker !== presence.id || isInHand()) return
    // Its table is not all there, and nobody was told that it had been accepted.
    if (sweep.status === 'preparing') await sweeps.remove(id)
    else this.drive(sweep)
  }
}
