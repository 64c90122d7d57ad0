import { setImmediate as nextTurn } from 'node:timers/promises'
import { Refusal } from '../../model/refusal'
import { axisOfPositions } from '../../model/seek/domain'
import { didYouMean } from '../../model/suggest'
import { type Column, valueAt } from '../../model/sweeps/columns'
import { fixedCell, fixedColumns } from '../../model/sweeps/fixed-columns'
import { readGrid } from '../../model/sweeps/grid'
import { type Axis, gridRow } from '../../model/sweeps/ranges'
import { RowReader, type SourceRow } from '../../model/sweeps/row-reader'
import { isRecord, type Value } from '../../model/values/value'
import { quote } from '../../model/wording'
import type { Store } from '../../store/store'
import { PAGE_ROWS, type RowResult } from '../../store/sweeps/rows'
import type { Sweep } from '../../store/sweeps/sweep-record'

/** How long reading goes on before other work gets a turn. A turn for each page would starve it while rows run. */
const SLICE_MS = 10

export interface SheetColumn extends Column {
  key: string
  cellOf(row: Omit<SheetRow, 'item'>): Value
}

export interface SheetRow {
  item: number
  source: SourceRow
  /** Null while it has not ended. */
  result: RowResult | null
}

export type RowStatus = 'pending' | 'completed' | 'failed'

export const statusOf = ({ result }: SheetRow): RowStatus =>
  result ? (result.error === null ? 'completed' : 'failed') : 'pending'

/** The columns of the table or the grid, then the fixed inputs, then the outputs. */
export function sheetColumns(
  { setup, outputs }: Pick<Sweep, 'setup' | 'outputs'>,
  reader: RowReader,
): SheetColumn[] {
  const keyOf = ({ role, name }: Column): string => `${role}:${name}`
  const given = setup.columns.map(
    (column, at): SheetColumn => ({
      ...column,
      key: column.role === 'carried' ? `carried:${at}` : keyOf(column),
      cellOf: ({ source }) => reader.shown(source, at),
    }),
  )
  const fixed = fixedColumns(setup).map((column): SheetColumn => {
    const cell = fixedCell(setup, column)
    return { ...column, key: keyOf(column), cellOf: () => cell }
  })
  const made = outputs.map(
    (column): SheetColumn => ({
      ...column,
      key: keyOf(column),
      cellOf({ result }) {
        const value = valueAt(result?.outputs ?? null, column.keys) ?? null
        return column.type?.kind === 'file' && isRecord(value) ? (value.uri ?? null) : value
      },
    }),
  )
  return [...given, ...fixed, ...made]
}

/** A sweep as rows and columns, read a page at a time. */
export class Sheet {
  readonly reader: RowReader
  readonly columns: SheetColumn[]
  private readonly axes: Axis[]

  constructor(
    private readonly store: Store,
    readonly sweep: Sweep,
  ) {
    const { columns, signature, fixed, vary, seek } = sweep.setup
    this.reader = new RowReader(columns, signature.inputs, fixed)
    this.axes = seek
      ? [axisOfPositions(seek.question.domain, seek.positions)]
      : readGrid(vary, signature, fixed).axes
    this.columns = sheetColumns(sweep, this.reader)
  }

  column(key: string): SheetColumn {
    const column = this.columns.find((candidate) => candidate.key === key)
    if (column) return column
    const keys = this.columns.map((candidate) => candidate.key)
    throw new Refusal('invalid', `The sweep has no column ${quote(key)}.${didYouMean(key, keys)}`)
  }

  async page(page: number): Promise<SourceRow[]> {
    const { id, total } = this.sweep
    if (this.axes.length === 0) return this.store.sweeps.rows.page(id, page)
    const first = page * PAGE_ROWS
    return Array.from({ length: Math.min(PAGE_ROWS, total - first) }, (_, at) => this.gridRow(first + at))
  }

  /** In input order, from the page that holds the row `from`. `skipsPending` leaves out pages with no result. */
  async *rows(from = 0, { skipsPending = false } = {}): AsyncGenerator<SheetRow> {
    const { id, total } = this.sweep
    let sliceEnd = 0
    for (let next = from; next < total; ) {
      if (performance.now() >= sliceEnd) {
        await nextTurn()
        sliceEnd = performance.now() + SLICE_MS
      }
      const item = skipsPending ? await this.store.sweeps.rows.nextEnded(id, next, total) : next
      if (item === undefined) return
      const first = item - (item % PAGE_ROWS)
      next = first + PAGE_ROWS
      const resultOf = await this.store.sweeps.rows.results(id, first, first + PAGE_ROWS)
      for (const [at, source] of (await this.page(first / PAGE_ROWS)).entries())
        yield { item: first + at, source, result: await resultOf(first + at) }
    }
  }

  async *rowsAt(items: Iterable<number>): AsyncGenerator<SheetRow> {
    const { id } = this.sweep
    let held = { page: -1, rows: [] as SourceRow[] }
    for (const item of items) {
      const page = Math.floor(item / PAGE_ROWS)
      if (this.axes.length === 0 && page !== held.page) held = { page, rows: await this.page(page) }
      const source = held.rows[item % PAGE_ROWS] ?? this.gridRow(item)
      yield { item, source, result: await (await this.store.sweeps.rows.results(id, item, item + 1))(item) }
    }
  }

  private gridRow(item: number): SourceRow {
    return { line: null, values: gridRow(this.axes, item) }
  }
}
