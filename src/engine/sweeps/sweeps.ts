import { Refusal } from '../../model/refusal'
import type { TableRow } from '../../model/sweeps/cell'
import { quote } from '../../model/wording'
import { isId, newId, now } from '../../store/schema'
import { PAGE_ROWS } from '../../store/sweeps/rows'
import type { Sweep, SweepHead } from '../../store/sweeps/sweep-record'
import { awaitEnd, LOOK_AGAIN_MS } from '../jobs/await-end'
import { Events } from '../jobs/job-events'
import { CANCEL_WAIT_SECONDS } from '../jobs/jobs'
import type { Stop } from '../workflows/driver'
import { ColumnCache } from './column-cache'
import { SweepDriver } from './driver'
import type { Prepared, SweepRequest } from './prepare'
import { Sheet } from './sheet'
import type { SweepContext } from './target'

/** Accepts sweeps, drives those of this process, and lets callers read, await, cancel and resume them. */
export class Sweeps {
  /** A sweep's record, when it has ended. */
  readonly events = new Events<Sweep>()
  readonly columns = new ColumnCache()
  private readonly drivers = new Map<string, SweepDriver>()
  private adopts = false
  private stopping: Stop | null = null
  private timer: Timer | undefined
  private looking: Promise<void> = Promise.resolve()

  constructor(private readonly context: SweepContext) {}

  /** Call it once jobs and runs have started. A server `adopts` the sweeps that dead processes left. */
  async start(adopts: boolean): Promise<void> {
    this.adopts = adopts
    await this.lookAround()
    this.timer = setInterval(() => {
      this.looking = this.looking.then(() => this.lookAround()).catch(this.context.onFault)
    }, LOOK_AGAIN_MS).unref()
  }

  /** Call it before runs and jobs stop. */
  async stop(how: Stop): Promise<void> {
    this.stopping = how
    clearInterval(this.timer)
    await this.looking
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
    const { sweeps, presence } = this.context.store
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
    await this.context.access.ifRoom(owner, () => sweeps.insert({ ...sweep, status: 'preparing' }))
    try {
      await storeRows?.(sweep.id)
      await sweeps.markRunning(sweep.id)
    } catch (error) {
      await sweeps.remove(sweep.id)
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
      await this.context.store.sweeps.requestCancel(id)
      await this.adoptIfLeft(sweep)
      this.drivers.get(id)?.stop('cancel')
      return sweep
    })
  }

  /** Runs every row that has not completed, on the version that the sweep began with. */
  async resume(id: string): Promise<Sweep> {
    const { sweeps, presence } = this.context.store
    const { completedAt, worker } = await this.get(id)
    if (!completedAt && !presence.isAlive(worker)) await this.cancel(id)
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

  private drive(sweep: Sweep): void {
    const { id } = sweep
    const driver = new SweepDriver(this.context, sweep)
    this.drivers.set(id, driver)
    if (this.stopping) driver.close(this.stopping)
    driver.done
      .then(async () => {
        if (this.drivers.get(id) === driver) this.drivers.delete(id)
        const ended = this.stopping ? undefined : await this.context.store.sweeps.get(id)
        if (ended?.completedAt) this.events.publish(id, ended)
      })
      .catch(this.context.onFault)
  }

  /** Finds what other processes have done: asked for a cancel, or died. */
  private async lookAround(): Promise<void> {
    if (!this.adopts && this.drivers.size === 0) return
    for (const head of await this.context.store.sweeps.unfinished()) {
      if (head.cancelRequested) this.drivers.get(head.id)?.stop('cancel')
      if (this.adopts && !this.stopping) await this.adoptIfLeft(head)
    }
  }

  private async adoptIfLeft(head: SweepHead): Promise<void> {
    const { sweeps, presence } = this.context.store
    if (presence.isAlive(head.worker) || !(await sweeps.adopt(head, presence.id))) return
    const sweep = await sweeps.get(head.id)
    // Its table is not all there, and nobody was told that it had been accepted.
    if (sweep?.status === 'preparing') await sweeps.remove(head.id)
    else if (sweep) this.drive(sweep)
  }
}
