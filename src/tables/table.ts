import type { Limits } from '../model/limits'
import { type Cell, isBlank, type TableRow } from '../model/sweeps/cell'

/** A table that can be read any number of times, and is never in memory whole. */
export interface Table {
  header: TableRow
  /** Titles, and headings over several columns. */
  above: TableRow[]
  /** The rows under the header, some at a time, without the empty ones. */
  rows(): AsyncGenerator<TableRow[]>
  /** Null for a workbook, and for text with one column. */
  separator: string | null
  sheets: string[]
  sheet: string | null
}

export interface TableOptions {
  limits: Limits
  sheet?: string
  /** Of text, where it cannot be told from the bytes. */
  encoding?: string
  /** Whether a cell is one of the headers that are looked for. It tells the header from a title above it. */
  isHeader(text: string): boolean
}

/** So many rows may stand above the header. */
export const HEADER_WITHIN = 100

export interface FoundHeader {
  row: TableRow
  above: TableRow[]
  /** Known headers first, and then the number of cells. */
  score: number
}

const WIDEST = 100_000

export const hasContent = ({ cells }: TableRow): boolean => !cells.every(isBlank)

export const knownHeaders = ({ score }: FoundHeader): number => Math.floor(score / WIDEST)

/** The first of the rows that look most like a header. */
export function findHeader(rows: TableRow[], { isHeader }: TableOptions): FoundHeader | undefined {
  let best: Omit<FoundHeader, 'above'> | undefined
  for (const row of rows.slice(0, HEADER_WITHIN)) {
    const texts = row.cells.filter(
      (cell: Cell): cell is string => typeof cell === 'string' && /\p{L}/u.test(cell),
    )
    const score = new Set(texts.filter(isHeader)).size * WIDEST + Math.min(texts.length, WIDEST - 1)
    if (!best || score > best.score) best = { row, score }
  }
  if (!best) return undefined
  const above = rows.slice(0, rows.indexOf(best.row))
  return { row: withUpperTier(best.row, above.at(-1), isHeader), above, score: best.score }
}

/** In a header of two rows, a column that has no second heading has its name in the first. */
function withUpperTier(
  row: TableRow,
  upper: TableRow | undefined,
  isHeader: TableOptions['isHeader'],
): TableRow {
  if (upper?.line !== row.line - 1) return row
  const cells = [...row.cells]
  for (const [at, cell] of upper.cells.entries())
    if (isBlank(cells[at]) && typeof cell === 'string' && isHeader(cell)) cells[at] = cell
  return { ...row, cells: Array.from(cells, (cell) => cell ?? null) }
}

export async function firstRows(batches: AsyncGenerator<TableRow[]>, count: number): Promise<TableRow[]> {
  const rows: TableRow[] = []
  for await (const batch of batches) {
    rows.push(...batch.slice(0, count - rows.length))
    if (rows.length === count) break
  }
  return rows
}

export async function* rowsUnder(
  header: TableRow,
  batches: AsyncGenerator<TableRow[]>,
): AsyncGenerator<TableRow[]> {
  for await (const batch of batches) yield batch.filter(({ line }) => line > header.line)
}
