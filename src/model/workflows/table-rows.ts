import { Refusal } from '../refusal'
import type { Port, PortType, StructType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { isRecord, type Value, type Values } from '../values/value'
import { columnField } from '../widgets/inputs/catalog-type'
import { readOutput, unwrapOutput } from '../widgets/outputs'
import { declaredColumns } from '../widgets/outputs/port-output'
import type { Table } from '../widgets/outputs/shapes'
import { cellOf } from '../widgets/outputs/table-cells'
import { counted, quote } from '../wording'

// A job gives a table as {columns, rows}, and so does its node. Along an edge it is the list of its rows.

/** An output that holds a table, or with `for_each` a list of them. */
export interface TableOutput extends Port {
  row?: StructType
}

/** Notes the type of the rows of a table that declares its columns. */
export function withRowType(output: Port): TableOutput {
  const isTable = output.type.kind === 'object' && output.widget?.kind === 'table'
  const fields = isTable ? declaredColumns(output).map(fieldOf) : []
  return fields.length > 0 ? { ...output, row: { kind: 'struct', fields } } : output
}

function fieldOf({ key, label, type, unit }: Values): Port {
  const field = columnField({ key: String(key), label: String(label ?? key), type: String(type) })
  const isQuantity = type !== 'currency' && type !== 'percent' && typeof unit === 'string' && unit !== ''
  return isQuantity && field.type.kind === 'number' ? { ...field, type: { ...field.type, unit } } : field
}

/** The type of an output as its edges carry it. */
export function carriedType({ type, row }: Pick<TableOutput, 'type' | 'row'>): PortType {
  if (!row) return type
  return { kind: 'list', item: type.kind === 'list' ? carriedType({ type: type.item, row }) : row }
}

/** The rows of a table, or of each table in a list, with just these columns. Throws a `Refusal` that names `edge`. */
export function rowsOf(value: Value, columns: Port[], edge: string): Value {
  if (Array.isArray(value)) return value.map((table) => rowsOf(table, columns, edge))
  if (value === null) return null
  const table = readOutput('table', value)
  if (!table.ok) throw new Refusal('invalid', `${edge}: ${table.problems[0]?.message}`)
  const faults = [...whyPartial(value, table.value), ...columns.flatMap((one) => whyUnfit(one, table.value))]
  if (faults.length > 0) throw new Refusal('invalid', `${edge}: ${faults.join(' ')}`)
  return table.value.rows.map((row) =>
    Object.fromEntries(columns.map(({ name, type }) => [name, asType(cellOf(row, name), type)])),
  )
}

/** A sum over one page of a table would look as good as the right one. */
function whyPartial(value: Value, { rows, totalRows = 0 }: Table): string[] {
  const whole = unwrapOutput('table', value).value
  const hasMore = totalRows > rows.length || (isRecord(whole) && Boolean(whole.next_cursor))
  return hasMore ? [`The table is one page, of ${counted(rows.length, 'row')}. An edge needs all of it.`] : []
}

function whyUnfit({ name, type }: Port, { columns, rows }: Table): string[] {
  const sent = columns.find(({ key }) => key === name)
  if (rows.length > 0 && !rows.some((row) => Object.hasOwn(row, name)) && !sent) {
    return [`The table has no column ${quote(name)}, which its output declares.`]
  }
  const unit = unitOf(type)
  return unit && sent?.unit && sent.unit !== unit
    ? [`The column ${quote(name)} came in ${sent.unit}, but is declared in ${unit}. Make the two agree.`]
    : []
}

/** Tools write cells as a table shows them: 0 or 1 for a boolean, and a number in a column of text. */
function asType(cell: Value, { kind }: PortType): Value {
  if (kind === 'boolean' && (cell === 0 || cell === 1)) return cell === 1
  return kind === 'string' && cell !== null && typeof cell !== 'object' ? String(cell) : cell
}
