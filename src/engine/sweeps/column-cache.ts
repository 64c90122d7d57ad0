import { writeJson } from '../../model/json'
import type { Numbers } from '../../model/sweeps/plots'
import { isNonFinite } from '../../model/units/numeral'
import type { Value } from '../../model/values/value'
import { type RowStatus, type Sheet, type SheetColumn, statusOf } from './sheet'

export const STATUS_CODES: Record<RowStatus, number> = { pending: 0, completed: 1, failed: 2 }

/** With a million rows, 8 MB each. */
const MOST_COLUMNS = 12
const LABEL_CHARACTERS = 100

const collator = new Intl.Collator('en', { numeric: true })

/** One column, with a double for each row. */
class Scan {
  readonly values: Float64Array
  private readonly codes = new Map<string, number>()
  private ranked: Numbers | null = null

  constructor(
    private readonly column: SheetColumn,
    total: number,
    /** Whether it holds the rows that have not ended too. */
    readonly hasPending: boolean,
  ) {
    this.values = new Float64Array(total).fill(Number.NaN)
  }

  set(item: number, cell: Value): void {
    this.ranked = null
    if (cell === null || cell === '') return
    if (this.column.numeric) this.values[item] = this.numberIn(cell)
    else {
      const label = (typeof cell === 'string' ? cell : writeJson(cell)).slice(0, LABEL_CHARACTERS)
      this.values[item] = this.codes.getOrInsert(label, this.codes.size)
    }
  }

  /** Text is given as its place among the column's texts, in the order that people sort them: M8 before M10. */
  numbers(): Numbers {
    if (this.column.numeric) return { values: this.values, labels: null }
    if (this.ranked) return this.ranked
    const labels = [...this.codes.keys()]
    // The collator would put -1 before -2, and 0.5 before 0.25.
    const allNumbers = labels.every((label) => !Number.isNaN(Number(label)))
    labels.sort(allNumbers ? (a, b) => Number(a) - Number(b) : collator.compare)
    const ranks = new Float64Array(labels.length)
    for (const [rank, label] of labels.entries()) ranks[this.codes.get(label) ?? 0] = rank
    this.ranked = { values: this.values.map((code) => ranks[code] ?? Number.NaN), labels }
    return this.ranked
  }

  private numberIn(cell: Value): number {
    const isText =
      typeof cell === 'string' &&
      (isNonFinite(cell) || (this.column.role === 'carried' && cell.trim() !== ''))
    return isText || typeof cell === 'number' || typeof cell === 'bigint' ? Number(cell) : Number.NaN
  }
}

interface Held {
  statuses: Uint8Array
  scans: Map<string, Scan>
  /** How many rows had ended at the last look. */
  ended: number
  busy: Promise<unknown>
}

export interface ReadColumns {
  /** As `STATUS_CODES`. */
  statuses: Uint8Array
  columns: Numbers[]
}

/**
 * Keeps a few columns of the sweeps that were last looked at, for sorting and plotting. The first look at a
 * column reads the rows that have ended; while the sweep runs, later ones read only those that have ended since.
 */
export class ColumnCache {
  private readonly held = new Map<string, Held>()

  /** With `rows` as `all`, the inputs of the rows that have not ended are read too, which may be a million more. */
  read(sheet: Sheet, keys: string[], rows: 'ended' | 'all'): Promise<ReadColumns> {
    const { id, startedAt, total } = sheet.sweep
    const wanted = keys.map((key) => sheet.column(key))
    const name = `${id} ${startedAt} ${total}`
    const held = this.held.get(name) ?? {
      statuses: new Uint8Array(total),
      scans: new Map(),
      ended: 0,
      busy: Promise.resolve(),
    }
    this.held.delete(name)
    this.held.set(name, held)
    const reading = held.busy.then(() => this.refresh(held, sheet, wanted, rows === 'all'))
    held.busy = reading.catch(() => this.held.delete(name))
    return reading
  }

  private async refresh(
    held: Held,
    sheet: Sheet,
    wanted: SheetColumn[],
    withPending: boolean,
  ): Promise<ReadColumns> {
    const { total, completed, failed } = sheet.sweep
    const { statuses, scans } = held
    const needsPending = ({ role }: SheetColumn): boolean =>
      withPending && role !== 'output' && completed + failed < total
    const isHeld = (column: SheetColumn): boolean =>
      scans.has(column.key) && (scans.get(column.key)?.hasPending || !needsPending(column))
    const missing = wanted.filter((column) => !isHeld(column))
    const added = new Map(missing.map((column) => [column, new Scan(column, total, needsPending(column))]))
    const kept = sheet.columns.flatMap((column) => {
      const scan = scans.get(column.key)
      return scan && !scan.hasPending ? [[column, scan] as const] : []
    })
    const isBehind = (): boolean => held.ended < completed + failed
    if (added.size > 0 || isBehind()) {
      const from = added.size > 0 ? 0 : statuses.indexOf(STATUS_CODES.pending)
      for await (const row of sheet.rows(from, { skipsPending: !missing.some(needsPending) })) {
        for (const [column, scan] of added) scan.set(row.item, column.cellOf(row))
        if (row.result && statuses[row.item] === STATUS_CODES.pending) {
          for (const [column, scan] of kept) scan.set(row.item, column.cellOf(row))
          statuses[row.item] = STATUS_CODES[statusOf(row)]
          held.ended++
        }
        if (added.size === 0 && !isBehind()) break
      }
    }
    for (const [{ key }, scan] of added) scans.set(key, scan)
    const columns = wanted.flatMap(({ key }) => scans.get(key)?.numbers() ?? [])
    this.trim(held, wanted)
    return { statuses, columns }
  }

  private trim(current: Held, wanted: SheetColumn[]): void {
    let count = this.held.values().reduce((sum, { scans }) => sum + scans.size + 1, 0)
    for (const [name, held] of this.held) {
      if (count <= MOST_COLUMNS) return
      if (held !== current && this.held.delete(name)) count -= held.scans.size + 1
    }
    for (const key of current.scans.keys())
      if (count > MOST_COLUMNS && !wanted.some((column) => column.key === key) && current.scans.delete(key))
        count--
  }
}
