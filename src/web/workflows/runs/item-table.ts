import type { Port } from '../../../model/types/port-type'
import { getOwn } from '../../../model/values/own-keys'
import type { Value, Values } from '../../../model/values/value'

const CELL_KINDS = new Set(['number', 'string', 'boolean', 'literal'])

/** The plain outputs of a `for_each` as one table with a row for each item, instead of a list for each. */
export function asItemTable(values: Values, ports: Port[]): { values: Values; ports: Port[] } {
  const columns = ports.flatMap((port): { field: Port; cells: Value[] }[] => {
    const cells = getOwn(values, port.name)
    const isPlain = port.type.kind === 'list' && CELL_KINDS.has(port.type.item.kind) && Array.isArray(cells)
    return isPlain && 'item' in port.type ? [{ field: { ...port, type: port.type.item }, cells }] : []
  })
  const [first, second] = columns
  if (!first || !second || first.cells.length === 0) return { values, ports }
  const rows = first.cells.map((_, index) =>
    Object.fromEntries(columns.map(({ field, cells }) => [field.name, cells[index] ?? null])),
  )
  const fields = columns.map(({ field }) => field)
  const inTable = new Set(fields.map(({ name }) => name))
  // Under its first column's name, which no other output has.
  const table: Port = {
    name: first.field.name,
    label: 'For each item',
    required: true,
    type: { kind: 'list', item: { kind: 'struct', fields } },
  }
  return {
    values: Object.fromEntries([
      [table.name, rows],
      ...Object.entries(values).filter(([name]) => !inTable.has(name)),
    ]),
    ports: [table, ...ports.filter(({ name }) => !inTable.has(name))],
  }
}
