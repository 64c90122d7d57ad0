import { type Problem, type Result, succeed } from '../result'
import { ScanError } from '../scanner'
import type { Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { childType } from '../types/walk-type'
import { canConvert, isSameUnit } from '../units/convert'
import { readNumeral } from '../units/numeral'
import { toDouble } from '../units/rational'
import { readNumber } from '../units/read-number'
import { memberSpelled } from '../values/check-text'
import { checkValue } from '../values/check-value'
import { readText, withValue } from '../values/read-argument'
import { isRecord, type Value, type Values } from '../values/value'
import { quote } from '../wording'
import { type Cell, isBlank, textOf } from './cell'
import type { Column } from './columns'

/** A row of a table has `cells`, and a row of a grid has `values`. */
export type SourceRow = { line: number; cells: Cell[] } | { line: null; values: Value[] }

const PLAIN_NUMBER = /^(?=.{1,15}$)-?\d+(?:\.\d+)?$/

interface Target {
  column: Column
  type: PortType | undefined
  /** Set where the column's bare numbers are not in the port's unit. */
  unit: string | null
  port: Port | undefined
}

/** Turns a sweep's rows into the inputs of jobs, and into the cells that are shown. */
export class RowReader {
  private readonly root: PortType
  private readonly targets: Target[]

  /** `columns` are the table's or the grid's, in its order. */
  constructor(
    columns: Column[],
    ports: Port[],
    private readonly fixed: Values,
  ) {
    this.root = { kind: 'struct', fields: ports }
    this.targets = columns.map((column) => {
      const type = column.keys.reduce<PortType | undefined>(childType, this.root)
      const unit = type && column.unit !== unitOf(type) ? column.unit : null
      return { column, type, unit, port: ports.find(({ name }) => name === column.keys[0]) }
    })
  }

  /** As a person would type them: units are left for the job's own check. An empty cell is left out. */
  inputsOf(row: SourceRow): { inputs: Values; problems: Problem[] } {
    let inputs = this.fixed
    const problems: Problem[] = []
    if (row.line !== null && row.cells.length > this.targets.length) {
      const message = 'it has more cells than the header. Put quotes around a value that holds the separator.'
      problems.push({ path: '', message })
    }
    for (const [at, target] of this.targets.entries()) {
      const { column, type, unit } = target
      if (column.role !== 'input') continue
      const read = valueIn(row, at, target)
      if (!read.ok) problems.push(...read.problems)
      else if (read.value !== undefined)
        inputs = withValue(inputs, column.keys, unit ? inUnit(read.value, type, unit) : read.value, this.root)
    }
    return { inputs, problems }
  }

  /** In the column's unit. An empty cell shows the default that stands in for it, and a bad one its text. */
  shown(row: SourceRow, at: number): Value {
    const target = this.targets[at]
    const cell = row.line === null ? null : row.cells[at]
    if (!target?.column.type) return typeof cell === 'object' && cell !== null ? cell.text : (cell ?? null)
    const { column, type, port } = target
    const read = valueIn(row, at, target)
    if (!read.ok) return textOf(cell)
    if (read.value !== undefined) return inColumn(read.value, column)
    const fallback = column.keys.length === 1 ? (port?.default ?? null) : null
    return inColumn(inUnit(fallback, type, type ? unitOf(type) : null), column)
  }

  /** One line that names the row, and the column of each problem. */
  explain(row: SourceRow, index: number, problems: Problem[]): string {
    return problems
      .map(({ path, message }) => {
        const header = this.columnOf(path)?.header
        return `Row ${row.line ?? index + 1}${header ? `, column ${quote(header)}` : ''}: ${message}`
      })
      .join(' ')
  }

  /** The column whose cells a problem at this path may come from. */
  columnOf(path: string): Column | undefined {
    const within = (inner: string, outer: string): boolean =>
      inner.startsWith(outer) && /^(?:$|[.[])/.test(inner.slice(outer.length))
    return this.targets.find(
      ({ column: { role, name } }) =>
        role === 'input' && path !== '' && (within(path, name) || within(name, path)),
    )?.column
  }
}

/** A value in the unit of its column, or as it is where it does not fit. */
export function inColumn(value: Value, { type }: Column): Value {
  if (!type || value === null || (typeof value === 'number' && type.kind === 'number')) return value
  const isQuantity = type.kind === 'number' && typeof value === 'string'
  const read = isQuantity ? readNumber(value, type) : checkValue(value, type, '')
  return read.ok ? read.value : value
}

function valueIn(row: SourceRow, at: number, target: Target): Result<Value | undefined> {
  if (row.line === null) return succeed(row.values[at])
  try {
    return succeed(readCell(row.cells[at] ?? null, target))
  } catch (error) {
    if (!(error instanceof ScanError)) throw error
    const path = target.column.name
    return { ok: false, problems: [{ path, message: `${path} cannot be read: ${error.message}.` }] }
  }
}

function readCell(cell: Cell, target: Target): Value | undefined {
  const { column, type, port } = target
  if (isBlank(cell)) return type?.nullable && port?.required && column.keys.length === 1 ? null : undefined
  if (typeof cell === 'object' && cell !== null) {
    if ('fault' in cell) throw new ScanError(cell.fault)
    if ('stored' in cell) return readDressed(cell, target)
    if (type?.kind !== 'string') return isInParts(column, port) ? cell.text : cell.fraction
  }
  if (typeof cell === 'number' && type?.kind === 'number') return cell
  const text = textOf(cell).trim()
  if (type?.kind === 'number' && PLAIN_NUMBER.test(text)) return Number(text)
  if (type?.kind === 'literal')
    return memberSpelled(text, type) ?? memberSpelled(String(localNumber(text)), type) ?? text
  const value = readText(text, type)
  const takesAnything = type === undefined || type.kind === 'object'
  return takesAnything && typeof value === 'string' && /^-?\d+,\d+$/.test(value) ? localNumber(value) : value
}

/** Where the size of a number matters, the unit that its cell shows counts, as the same text in a CSV does. */
function readDressed(
  { stored, suffix }: Extract<Cell, { stored: number }>,
  target: Target,
): Value | undefined {
  const { column, type } = target
  if (type?.kind !== 'number') return readCell(stored, target)
  if (column.unit === null) {
    const assumed = type.suspectedUnit ?? column.caption ?? '1'
    const contradicts = suffix !== null && canConvert(suffix, assumed) && !isSameUnit(suffix, assumed)
    if (!contradicts) return stored
  }
  if (suffix !== null) return `${stored} ${suffix}`
  throw new ScanError(
    `its format shows ${stored} in another size, so its unit is in doubt. Give the cell a plain number format`,
  )
}

/** Whether 7% is something other than 0.07 here. It is then converted or refused, as the same text in a CSV is. */
function isInParts({ unit }: Column, port: Port | undefined): boolean {
  const shown = unit ?? String(port?.widget?.options.unit ?? '')
  return shown.includes('%') || canConvert('%', shown)
}

/** `8,8` and `12.0` as the numbers that they are. */
function localNumber(text: string): Value {
  const numeral = readNumeral(text)
  return 'fault' in numeral || numeral.unit || typeof numeral.amount === 'string'
    ? text
    : toDouble(numeral.amount)
}

/** Writes `unit` after each number that has none. */
function inUnit(value: Value, type: PortType | undefined, unit: string | null): Value {
  if (unit === null) return value
  if (Array.isArray(value)) return value.map((item) => inUnit(item, childType(type, ''), unit))
  if (isRecord(value))
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, inUnit(item, childType(type, key), unit)]),
    )
  if (type?.kind !== 'number' || value === null || typeof value === 'boolean') return value
  // A large double is spelt with an exponent, or it would be taken for an integer with all those digits.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return `${value.toExponential()} ${unit}`
  const numeral = typeof value === 'string' ? readNumeral(value) : { unit: '' }
  return 'unit' in numeral && numeral.unit === '' ? `${value} ${unit}` : value
}
