import type { Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { mapNumbers } from '../types/walk-type'
import { getOwn } from '../values/own-keys'
import { isRecord, type Value, type Values } from '../values/value'

/** A port, or a field within one. */
export interface Place {
  keys: string[]
  port: Port
}

export interface Column {
  role: 'input' | 'carried' | 'fixed' | 'output'
  /** The way to its value among the inputs or outputs. Empty for a carried column. */
  keys: string[]
  name: string
  /** As the table has it. */
  header: string | null
  /** Of the numbers that it shows. */
  unit: string | null
  /** Of an input that has no unit: what its cells may carry all the same, such as `£`. */
  caption?: string
  type: PortType | null
  numeric: boolean
}

/** What a sweep is of, as far as its columns care. */
export interface Signature {
  inputs: Port[]
  acceptsUnknownInputs: boolean
}

export const pathOf = ({ keys }: { keys: string[] }): string => keys.join('.')

/** Whether one of two paths lies within the other. */
export const overlap = (a: string[], b: string[]): boolean => a.every((key, at) => (b[at] ?? key) === key)

/** Each port, and each field of its structs. */
export function placesOf(ports: Port[], within: string[] = []): Place[] {
  return ports.flatMap((port) => {
    const keys = [...within, port.name]
    return [{ keys, port }, ...(port.type.kind === 'struct' ? placesOf(port.type.fields, keys) : [])]
  })
}

/** The places that are shown as one column. */
export const leafPlacesOf = (ports: Port[]): Place[] =>
  placesOf(ports).filter(({ port: { type } }) => type.kind !== 'struct' || type.fields.length === 0)

export function valueAt(values: Values | null, keys: string[]): Value | undefined {
  let value: Value | undefined = values
  for (const key of keys) value = isRecord(value) ? getOwn(value, key) : undefined
  return value
}

/** A column for a place, with its numbers in `unit` where that is given. */
export function columnFor(role: Column['role'], { keys, port }: Place, unit?: string | null): Column {
  const own = unitOf(port.type)
  const type =
    unit && unit !== own
      ? mapNumbers(port.type, ({ name }) => ({
          kind: 'number',
          name: name === 'Integer' ? 'Float' : name,
          unit,
        }))
      : port.type
  const numeric =
    type.kind === 'number' ||
    (type.kind === 'literal' && type.members.every((one) => typeof one === 'number'))
  return { role, keys, name: keys.join('.'), header: null, unit: unit || own, type, numeric }
}

/** The outputs that no port declares, or that are more than their port says, get columns as they come. */
export function newOutputColumns(known: Column[], outputs: Values): Column[] {
  const found: Column[] = []
  const visit = (value: Value, keys: string[]): void => {
    const related = known.filter((column) => overlap(column.keys, keys))
    if (value === null || related.some((column) => column.keys.length <= keys.length)) return
    if (related.length === 0) {
      const type: PortType =
        typeof value === 'number' ? { kind: 'number', name: 'Numeric' } : { kind: 'object' }
      found.push(columnFor('output', { keys, port: { name: keys.join('.'), type, required: false } }))
    } else if (isRecord(value)) for (const [key, item] of Object.entries(value)) visit(item, [...keys, key])
  }
  for (const [key, value] of Object.entries(outputs)) visit(value, [key])
  return found
}

/** Headers that can be read again as a table. Ours give way to the user's, so that no two are alike. */
export function headersOf(columns: Pick<Column, 'role' | 'name' | 'unit'>[], more: string[]): string[] {
  const taken = new Set(columns.filter(({ role }) => role === 'carried').map(({ name }) => name))
  const free = (header: string, prefix: string): string => {
    if (taken.has(header)) return free(`${prefix}.${header}`, prefix)
    taken.add(header)
    return header
  }
  const own = columns.map(({ role, name, unit }) =>
    role === 'carried'
      ? name
      : free(unit ? `${name} [${unit}]` : name, role === 'output' ? 'output' : 'input'),
  )
  return [...own, ...more.map((header) => free(header, 'sweep'))]
}
