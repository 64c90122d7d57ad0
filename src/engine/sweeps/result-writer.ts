import { type Column, newOutputColumns } from '../../model/sweeps/columns'
import type { Values } from '../../model/values/value'
import type { ResultBatch, SweepRowStore } from '../../store/sweeps/rows'
import type { Sweep } from '../../store/sweeps/sweep-record'
import type { RowEnding } from './target'

const WRITE_AFTER_MS = 100
/** Small enough that a write holds up other requests for only a few milliseconds. */
const BATCH_ROWS = 256
/** Outputs that have other names in every row would make columns without end. */
const MOST_COLUMNS = 2000

const emptyBatch = (): ResultBatch => ({ results: [], jobs: [], outputs: null })

/** Writes the results of a sweep's rows, many to a commit. */
export class ResultWriter {
  private batch = emptyBatch()
  private outputs: Column[]
  private readonly wholeOutputs = new Set<string>()
  private timer: Timer | undefined
  private writing: Promise<void> = Promise.resolve()

  constructor(
    private readonly rows: SweepRowStore,
    private readonly sweep: Sweep,
    private readonly onFault: (error: unknown) => Promise<void>,
  ) {
    this.outputs = []
    this.addColumns(sweep.outputs)
  }

  /** Gives a promise when the batch is full, so that rows cannot outrun the disk. */
  add(item: number, { childId, outputs, error, unrecorded }: RowEnding): Promise<void> | undefined {
    this.batch.results.push({ item, childId, outputs, error })
    if (unrecorded) this.batch.jobs.push(unrecorded)
    if (outputs) this.findColumns(outputs)
    if (this.batch.results.length >= BATCH_ROWS) return this.flush()
    this.timer ??= setTimeout(() => this.flush(), WRITE_AFTER_MS)
    return undefined
  }

  flush(): Promise<void> {
    const { batch } = this
    this.batch = emptyBatch()
    clearTimeout(this.timer)
    this.timer = undefined
    if (batch.results.length > 0)
      this.writing = this.writing.then(() => this.rows.record(this.sweep, batch)).catch(this.onFault)
    return this.writing
  }

  private findColumns(outputs: Values): void {
    const room = MOST_COLUMNS - this.outputs.length
    if (room <= 0 || Object.keys(outputs).every((name) => this.wholeOutputs.has(name))) return
    const found = newOutputColumns(this.outputs, outputs).slice(0, room)
    if (found.length === 0) return
    this.addColumns(found)
    this.batch.outputs = this.outputs
  }

  private addColumns(columns: Column[]): void {
    this.outputs = [...this.outputs, ...columns]
    for (const { keys, name } of columns) if (keys.length === 1) this.wholeOutputs.add(name)
  }
}
