import { setImmediate as nextTurn } from 'node:timers/promises'
import { messageOf, Refusal } from '../../model/refusal'
import type { SourceRow } from '../../model/sweeps/row-reader'
import { isOutage } from '../../store/peers'
import { PAGE_ROWS } from '../../store/sweeps/rows'
import type { Sweep } from '../../store/sweeps/sweep-record'
import { keepBusy } from '../jobs/keep-busy'
import { growSeek } from '../seek/trials'
import type { Stop } from '../workflows/driver'
import { FunctionRows } from './function-rows'
import { ResultWriter } from './result-writer'
import { Sheet } from './sheet'
import type { RowEnding, RowRunner, SweepContext } from './target'
import { WorkflowRows } from './workflow-rows'

const RETRY_MS = 1000

/** Takes a sweep through the rows that have no result yet. It holds only those under way, and one page. */
export class SweepDriver {
  /** Never rejects. */
  readonly done: Promise<void>
  private sheet: Sheet
  private readonly writer: ResultWriter
  private readonly left = Promise.withResolvers<void>()
  private runner: RowRunner | null = null
  private stopped: Stop | null = null
  private stopping: Promise<void> = Promise.resolve()
  private fault: string | null = null
  private closing = false

  constructor(
    private readonly context: SweepContext,
    private sweep: Sweep,
  ) {
    this.sheet = new Sheet(context.store, sweep)
    this.writer = new ResultWriter(context.store.sweeps.rows, sweep, (error) => this.giveUp(error))
    if (sweep.cancelRequested) this.stopped = 'cancel'
    this.done = this.drive()
  }

  stop(how: Stop): void {
    if (this.stopped) return
    this.stopped = how
    this.stopRunner()
  }

  /** For when the process is about to end. */
  close(how: Stop): Promise<void> {
    this.closing = true
    this.stop(how)
    return this.done
  }

  private stopRunner(): void {
    const { runner, stopped } = this
    if (!runner || !stopped) return
    const { store, onFault } = this.context
    this.stopping = store.peers.patiently(() => runner.stop(stopped)).catch(onFault)
    if (stopped === 'interrupt') this.stopping.then(this.left.resolve)
  }

  private async giveUp(error: unknown): Promise<void> {
    if (this.stopped === 'interrupt') return
    // Whoever has it goes on from its records, in which each row that was started has its job or its run.
    if (await this.isOutOfReach(error)) return this.stop('interrupt')
    this.fault ??= `The sweep could not be carried on or recorded: ${messageOf(error)}. Resume it.`
    this.stop('cancel')
  }

  /** The database is away, or the sweep was taken over while this process was thought dead. */
  private async isOutOfReach(error: unknown): Promise<boolean> {
    const { peers, sweeps } = this.context.store
    if (!peers.isShared) return false
    const { id, worker } = this.sweep
    return isOutage(error) || sweeps.head(id).then((head) => head?.worker !== worker, isOutage)
  }

  private async drive(): Promise<void> {
    const { context, sweep } = this
    try {
      const runner = await (sweep.functionName === null ? WorkflowRows : FunctionRows).open(context, sweep)
      this.runner = runner
      this.stopRunner()
      do {
        const rows = this.rowsToRun()
        const working = keepBusy(
          () => runner.width,
          () => this.runNext(runner, rows),
        )
        await Promise.race([working, this.left.promise])
      } while (await this.grow())
    } catch (error) {
      await this.giveUp(error)
    }
    await this.stopping
    await this.writer.flush()
    if (this.stopped !== 'interrupt') await this.recordEnd()
  }

  /** Whether the results so far call for more rows, as those of a goal seek may. */
  private async grow(): Promise<boolean> {
    await this.writer.flush()
    const grown = this.stopped ? null : await growSeek(this.context, this.sweep)
    if (typeof grown === 'string') this.fault = grown
    if (grown === null || typeof grown === 'string') return false
    this.sweep = grown
    this.sheet = new Sheet(this.context.store, grown)
    return true
  }

  private async *rowsToRun(): AsyncGenerator<[number, SourceRow]> {
    const { id, total } = this.sweep
    for (let first = 0; first < total && !this.stopped; first += PAGE_ROWS) {
      // Rows that are refused or done already wait for nothing, and would keep all else from its turn.
      await nextTurn()
      const ended = await this.context.store.sweeps.rows.failuresOf(id, first, first + PAGE_ROWS)
      if (ended.size === PAGE_ROWS) continue
      for (const [at, row] of (await this.sheet.page(first / PAGE_ROWS)).entries())
        if (!ended.has(first + at)) yield [first + at, row]
    }
  }

  /** False when no more are to start. */
  private async runNext(runner: RowRunner, rows: AsyncGenerator<[number, SourceRow]>): Promise<boolean> {
    try {
      const next = await rows.next()
      if (next.done || this.stopped) return false
      const [item, row] = next.value
      const ending = await this.runRow(runner, item, row)
      if (ending && this.stopped !== 'interrupt') await this.writer.add(item, ending)
      return true
    } catch (error) {
      await this.giveUp(error)
      return false
    }
  }

  private async runRow(runner: RowRunner, item: number, row: SourceRow): Promise<RowEnding | null> {
    const { reader } = this.sheet
    let { inputs, problems } = reader.inputsOf(row)
    try {
      if (problems.length === 0) return await runner.run(item, inputs)
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) throw error
      problems = error.problems
    }
    return { childId: null, outputs: null, error: reader.explain(row, item, problems) }
  }

  /** A sweep must not stay running because its end could not be written, as on a full disk. */
  private async recordEnd(): Promise<void> {
    const { sweeps, reserve } = this.context.store
    const { id, worker, total, setup } = this.sweep
    try {
      const { completed = 0, failed = 0 } = (await sweeps.head(id)) ?? {}
      // A goal seek may be stopped with all its rows done, and learns from a row that fails.
      const isComplete = setup.seek ? !this.stopped && !this.fault : completed === total
      const hasFailed = this.fault || (!setup.seek && completed + failed === total)
      const status = isComplete ? 'completed' : hasFailed ? 'failed' : 'cancelled'
      await reserve.spendOn(() => sweeps.end(id, worker, status, this.fault))
    } catch (error) {
      if (!isOutage(error)) this.context.onFault(error)
      if (this.closing) return
      await Bun.sleep(RETRY_MS)
      await this.recordEnd()
    }
  }
}
