import { writeJson } from '../json'
import type { Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { childType } from '../types/walk-type'
import { isRecord, type Value } from '../values/value'
import { dataTable, hasDataTable } from '../widgets/outputs/data-table'
import { displayOf, withUnit } from '../widgets/outputs/display'
import { type Output, readPortOutput } from '../widgets/outputs/port-output'
import type { Table } from '../widgets/outputs/shapes'
import { cellOf } from '../widgets/outputs/table-cells'

type Cell = string | number | bigint | boolean | null

/** By heading. */
type Row = Map<string, Cell>

const AXES = ['x', 'y', 'z']

const asCell = (value: Value): Cell =>
  typeof value === 'object' && value !== null ? writeJson(value) : value

/** The value in the shape of its port's widget, if it has one and fits it. */
export function richOutput(value: Value, port: Port | undefined): Output | undefined {
  const read = port && readPortOutput(port, value)
  return read?.ok ? read.value : undefined
}

/** An output as a header and rows. Numbers are exact, and in the unit that their heading names. */
export function outputRows(name: string, value: Value, port: Port | undefined): Cell[][] {
  const output = richOutput(value, port)
  if (!port || !output) return plainRows(name, value, port?.type)
  const display = displayOf(port)
  if (hasDataTable(output)) return tableRows(dataTable(output, display))
  const { kind, shape } = output
  if (kind === 'table') return tableRows(shape)
  if (kind === 'number') return [[withUnit(name, display.unit)], [shape]]
  if (kind === 'timeline') return plainRows(name, shape.events, undefined)
  if (kind === 'log') return plainRows(name, shape.lines, undefined)
  if (kind === 'kv' && port.type.kind === 'object')
    return [
      ['Name', withUnit('Value', display.unit)],
      ...shape.pairs.map((pair) => [pair.key, asCell(pair.value)]),
    ]
  return plainRows(name, typeof shape === 'object' ? value : shape, port.type)
}

function tableRows({ columns, rows }: Table): Cell[][] {
  return [
    columns.map(({ label, unit }) => withUnit(label, unit)),
    ...rows.map((row) => columns.map(({ key }) => asCell(cellOf(row, key)))),
  ]
}

/** A struct gives a column to each field, as `bolt.d`, and a vector one to each axis. */
function spread(row: Row, path: string, value: Value | undefined, type: PortType | undefined): Row {
  const parts = isRecord(value)
    ? Object.entries(value)
    : Array.isArray(value) && type?.kind === 'vector'
      ? value.map((item, index) => [AXES[index] ?? String(index + 1), item] as const)
      : null
  for (const [key, part] of parts ?? [])
    spread(row, path ? `${path}.${key}` : key, part, childType(type, key))
  if (parts || value === undefined) return row
  const heading = withUnit(path, (type && unitOf(type)) ?? undefined)
  // A field named `a.b` must not hide the `b` of a field `a`.
  let free = heading
  for (let copy = 2; row.has(free); copy++) free = `${heading} #${copy}`
  return row.set(free, asCell(value))
}

function rowOf(name: string, item: Value, type: PortType | undefined): Row {
  const row: Row = new Map()
  if (!Array.isArray(item) || type?.kind === 'vector')
    return spread(row, typeof item === 'object' && item !== null ? '' : name, item, type)
  for (const [index, cell] of item.entries()) spread(row, String(index + 1), cell, childType(type, ''))
  return row
}

function rowsOf(name: string, value: Value, type: PortType | undefined): Row[] {
  if (Array.isArray(value) && type?.kind !== 'vector')
    return value.map((item) => rowOf(name, item, childType(type, '')))
  const fields = isRecord(value) ? Object.entries(value) : []
  const lists = fields.flatMap(([key, list]) =>
    Array.isArray(list) && childType(type, key)?.kind !== 'vector' ? { key, list } : [],
  )
  if (lists.length === 0 || lists.length < fields.length) return [rowOf(name, value, type)]
  // Nothing but lists: they are the columns.
  const length = lists.reduce((most, { list }) => Math.max(most, list.length), 0)
  return Array.from({ length }, (_, index) =>
    lists.reduce<Row>(
      (row, { key, list }) => spread(row, key, list[index], childType(childType(type, key), '')),
      new Map(),
    ),
  )
}

function plainRows(name: string, value: unknown, type: PortType | undefined): Cell[][] {
  const rows = rowsOf(name, value as Value, type)
  const found = new Set<string>()
  for (const row of rows) for (const heading of row.keys()) found.add(heading)
  const headings = found.size > 0 ? [...found] : [name]
  return [headings, ...rows.map((row) => headings.map((heading) => row.get(heading) ?? null))]
}
