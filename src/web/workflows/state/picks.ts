import type { Port, PortType } from '../../../model/types/port-type'

/** The fields that an edge can pick from a value of this type. From a list, it picks each item's. */
function fieldsOf(type: PortType): Port[] {
  if (type.kind === 'list') return fieldsOf(type.item)
  return type.kind === 'struct' ? type.fields : []
}

/** An output's name, then each `source_port` that picks from it, down to `depth` fields deep. */
export function picksOf({ name, type }: Pick<Port, 'name' | 'type'>, depth: number): string[] {
  const fields = depth > 0 ? fieldsOf(type) : []
  return [name, ...fields.flatMap((field) => picksOf({ ...field, name: `${name}.${field.name}` }, depth - 1))]
}
