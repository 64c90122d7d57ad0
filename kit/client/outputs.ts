import type { Port, PortType } from '../../src/model/types/port-type'
import { unitOf } from '../../src/model/types/type-units'
import { isNonFinite } from '../../src/model/units/numeral'
import { isRecord, type Value, type Values } from '../../src/model/values/value'

/** JSON spells Infinity and NaN as text. Only the port can tell that from a text that says the same. */
function revive(value: Value, type: PortType | undefined): unknown {
  if (type?.kind === 'number') return isNonFinite(value) ? Number(value) : value
  if (type?.kind === 'struct') return isRecord(value) ? readOutputs(value, type.fields) : value
  if (!type || !('item' in type)) return value
  // A matrix is a list of rows.
  const inner = (item: Value): unknown =>
    revive(item, type.kind === 'matrix' && Array.isArray(item) ? type : type.item)
  if (Array.isArray(value)) return value.map(inner)
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]))
}

export function readOutputs(values: Values, ports: Port[]): Record<string, unknown> {
  const types = new Map(ports.map(({ name, type }) => [name, type]))
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, revive(value, types.get(name))]),
  )
}

export function unitsOf(ports: Port[]): Record<string, string | null> {
  return Object.fromEntries(ports.map(({ name, type }) => [name, unitOf(type)]))
}
