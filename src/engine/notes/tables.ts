import type { Port, PortType } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import { childType } from '../../model/types/walk-type'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value } from '../../model/values/value'
import type { Table } from '../../model/widgets/outputs'
import { cellOf, exactCell, viewColumn } from '../../model/widgets/outputs/table-cells'
import { type Block, type Cell, leftOut, MOST, shortened, smallPrint } from './blocks'
import { exactText } from './value-text'

const COLUMNS_PER_TABLE = 7
/** A longer table is too tall with two lines to a cell. */
const MOST_ROWS_WITH_EXACT = 12

interface TableOptions {
  /** The same table as it was typed. Giving it makes every number exact, as befits an input. */
  typed?: Table
}

function entriesOf(row: Value): [string, Value][] {
  if (Array.isArray(row)) return row.map((cell, index) => [String(index + 1), cell])
  return isRecord(row) ? Object.entries(row) : [['Value', row]]
}

/** A list as a table: a column for each field or place of its items, in the units of its type. */
export function listAsTable(items: Value[], type: PortType | undefined, port?: Port): Table {
  const declared = [port?.widget?.options.columns].flat().filter(isRecord)
  const item = childType(type, '')
  const holdsParts = items.some((row) => typeof row === 'object' && row !== null)
  const typeAt = (key: string): PortType | undefined => (holdsParts ? childType(item, key) : item)
  // What has parts of its own may mix units, so it carries them itself.
  const flat = ([key, cell]: [string, Value]): [string, Value] => [
    key,
    typeof cell === 'object' && cell !== null ? exactText(cell, typeAt(key)) : cell,
  ]
  const rows = items.slice(0, MOST.rows).map((row) => Object.fromEntries(entriesOf(row).map(flat)))
  const columns = [...new Set(rows.flatMap(Object.keys))].map((key) => {
    const held = typeAt(key)
    const { label, unit } = declared.find((column) => column.key === key) ?? {}
    const shownUnit =
      (held?.kind === 'number' ? unitOf(held) : null) ?? (typeof unit === 'string' ? unit : undefined)
    return { key, label: typeof label === 'string' ? label : key, type: 'text' as const, unit: shownUnit }
  })
  return { columns, rows, totalRows: items.length }
}

/** One too wide for the page is set as several, which share their row numbers. */
export function dataBlocks({ columns, rows, totalRows }: Table, { typed }: TableOptions = {}): Block[] {
  if (rows.length === 0) return [smallPrint('It has no rows.')]
  const shown = rows.slice(0, MOST.rows)
  const views = columns.slice(0, MOST.columns).map((column) => viewColumn(column, shown))
  let isRounded = false
  const cells = shown.map((row, index) =>
    views.map(({ key, text }, at): Cell => {
      const cell = cellOf(row, key)
      const exact = shortened(exactCell(cell))
      if (typed) {
        const given = shortened(exactCell(getOwn(typed.rows[index] ?? {}, key) ?? cell))
        return {
          text: exact,
          detail: given === exact || given === `${exact} ${columns[at]?.unit}` ? undefined : `typed ${given}`,
        }
      }
      const readable = shortened(text(row))
      if (typeof cell !== 'number' || Number(readable.replace(/[^\d.e-]/g, '')) === cell) return readable
      if (shown.length <= MOST_ROWS_WITH_EXACT) return { text: readable, detail: exact }
      isRounded = true
      return readable
    }),
  )
  const blocks: Block[] = []
  const width = Math.ceil(views.length / Math.ceil(views.length / COLUMNS_PER_TABLE))
  for (let first = 0; first < views.length; first += width) {
    blocks.push({
      kind: 'table',
      isNumbered: true,
      columns: [{ heading: 'Row' }, ...views.slice(first, first + width)],
      rows: cells.map((row, index) => [String(index + 1), ...row.slice(first, first + width)]),
    })
  }
  return [
    ...blocks,
    ...leftOut(shown.length, Math.max(totalRows ?? 0, rows.length), 'rows'),
    ...leftOut(views.length, columns.length, 'columns'),
    ...(isRounded ? [smallPrint("These numbers are rounded. The job's record holds every digit.")] : []),
  ]
}
