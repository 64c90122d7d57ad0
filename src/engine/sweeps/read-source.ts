import { setImmediate as nextTurn } from 'node:timers/promises'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { isBlank, type TableRow, textOf, undressed } from '../../model/sweeps/cell'
import type { Column, Signature } from '../../model/sweeps/columns'
import { type DecimalMark, DecimalMarks, withMark } from '../../model/sweeps/decimal-marks'
import { readGrid, type Varied } from '../../model/sweeps/grid'
import { InputNames } from '../../model/sweeps/headers'
import {
  COLUMNS_OPTION,
  type ColumnChoice,
  carriedColumn,
  type Matching,
  matchColumns,
} from '../../model/sweeps/match-columns'
import { gridRow } from '../../model/sweeps/ranges'
import type { SourceRow } from '../../model/sweeps/row-reader'
import { whyUnitBesideDiffers } from '../../model/sweeps/stray-units'
import type { Values } from '../../model/values/value'
import { grouped } from '../../model/wording'
import type { SweepSetup } from '../../store/sweeps/sweep-record'
import { readTable } from '../../tables/read-table'
import { firstRows, type Table } from '../../tables/table'

export interface TableChoices {
  sheet?: string
  encoding?: string
  decimal?: DecimalMark
  totals?: 'skip' | 'run'
  columns?: ColumnChoice[]
}

/** Where a sweep's rows come from. */
export interface Source {
  columns: Column[]
  vary: SweepSetup['vary']
  total: number
  rows(): AsyncGenerator<SourceRow[]>
  problems: Problem[]
  nearMisses: Matching['nearMisses']
  sheets: string[]
  sheet: string | null
}

const GRID_BATCH = 1024
/** Descriptions and symbols may stand between the header and its row of units. */
const UNITS_WITHIN = 4
const PLAIN_NUMBER = /^\s*-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?\s*$/

const TOTALS = /^\s*(?:(?:grand )?totals?|totale|totaal|sum|summe|gesamt|somme|suma|Σ)\s*:?\s*$/i

const tooMany = (subject: string, limits: Limits): Refusal =>
  new Refusal('too_large', `${subject} more than ${describeLimit(limits, 'sweepRows')}.`)

export function gridSource(varied: Varied[], signature: Signature, fixed: Values, limits: Limits): Source {
  const { axes, columns, problems } = readGrid(varied, signature, fixed)
  const total = problems.length > 0 ? 0 : axes.reduce((product, { count }) => product * count, 1)
  if (total > limits.sweepRows) throw tooMany(`The grid has ${grouped(total)} rows, which is`, limits)
  async function* rows(): AsyncGenerator<SourceRow[]> {
    for (let first = 0; first < total; first += GRID_BATCH) {
      await nextTurn()
      const length = Math.min(GRID_BATCH, total - first)
      yield Array.from({ length }, (_, at) => ({ line: null, values: gridRow(axes, first + at) }))
    }
  }
  const vary = varied.map((one, at) => ({ ...one, count: axes[at]?.count ?? 0 }))
  return { columns, vary, total, rows, problems, nearMisses: [], sheets: [], sheet: null }
}

/** Reads the whole table once: how its first row is meant may show only in its last. */
export async function tableSource(
  content: Blob,
  choices: TableChoices,
  signature: Signature,
  fixed: Values,
  limits: Limits,
): Promise<Source> {
  const names = new InputNames(signature)
  const isHeader = (text: string): boolean =>
    names.find(text) !== undefined ||
    (choices.columns ?? []).some(({ header }) => header.trim() === text.trim())
  const table = await readTable(content, {
    limits,
    sheet: choices.sheet,
    encoding: choices.encoding,
    isHeader,
  })
  const leading = await firstRows(table.rows(), UNITS_WITHIN)
  const matching = matchColumns(
    { header: table.header.cells, above: table.above, leading },
    names,
    fixed,
    choices.columns,
  )
  const skipped = new Set([matching.unitLine])
  const cases = (): AsyncGenerator<TableRow[]> => casesOf(table, skipped)

  const decimals = new DecimalMarks(matching.columns)
  /** For each column that has any cell, whether all are numbers. */
  const filled: boolean[] = []
  const unitDoubts = new Map<number, string>()
  let total = 0
  let last: TableRow | undefined
  for await (const rows of cases()) {
    total += rows.length
    last = rows.at(-1) ?? last
    if (total > limits.sweepRows) throw tooMany("The table's rows are", limits)
    for (const row of rows) {
      decimals.observe(row)
      for (const at of matching.besideUnits) {
        const doubt = !unitDoubts.has(at) && whyUnitBesideDiffers(matching.columns[at] as Column, at, row)
        if (doubt) unitDoubts.set(at, doubt)
      }
      for (const [at, cell] of row.cells.entries())
        if (!isBlank(cell) && filled[at] !== false)
          filled[at] =
            typeof undressed(cell) === 'number' || (typeof cell === 'string' && PLAIN_NUMBER.test(cell))
    }
  }
  const { marks, problems } = decimals.settle(
    table.separator !== ';' && table.separator !== '\t',
    choices.decimal,
  )
  for (const message of unitDoubts.values()) problems.push({ path: COLUMNS_OPTION, message })
  // Run as a case, a sum would pass for the worst one. But a load case may be called Total too.
  if (last && total > 1 && TOTALS.test(textOf(last.cells.find((cell) => !isBlank(cell))))) {
    const message = `Row ${last.line} looks like a row of totals. Leave it out with --totals skip, or run it with --totals run.`
    if (choices.totals === undefined) problems.push({ path: 'table.totals', message })
    if (choices.totals === 'skip') {
      skipped.add(last.line)
      total--
    }
  }
  if (total === 0)
    problems.push({
      path: 'table',
      message: `The table has no rows under its header in row ${table.header.line}.`,
    })

  // In text, a cell beyond the header means that a separator has split a value. In a workbook it is a remark.
  const width =
    table.sheet === null ? matching.columns.length : Math.max(matching.columns.length, filled.length)
  const kept = Array.from({ length: width }, (_, at) => ({
    at,
    column: matching.columns[at] ?? carriedColumn('', at),
  })).filter(({ at, column }) => filled[at] !== undefined || !isBlank(column.header))
  const tidied = ({ line, cells }: TableRow): TableRow => {
    const own = kept.map(({ at, column }) => {
      const cell = cells[at] ?? null
      return column.role === 'carried' ? undressed(cell) : withMark(cell, column, marks[at] ?? 'point')
    })
    return {
      line,
      cells: cells.length > width ? [...own, ...cells.slice(width).filter((cell) => !isBlank(cell))] : own,
    }
  }
  return {
    columns: kept.map(({ at, column }) =>
      column.role === 'carried' ? { ...column, numeric: filled[at] === true } : column,
    ),
    vary: [],
    total,
    async *rows() {
      for await (const rows of cases()) yield rows.map(tidied)
    },
    problems: [...matching.problems, ...problems],
    nearMisses: matching.nearMisses,
    sheets: table.sheets,
    sheet: table.sheet,
  }
}

async function* casesOf(table: Table, skipped: Set<number | undefined>): AsyncGenerator<TableRow[]> {
  for await (const rows of table.rows()) {
    await nextTurn()
    yield rows.filter(({ line }) => !skipped.has(line))
  }
}
