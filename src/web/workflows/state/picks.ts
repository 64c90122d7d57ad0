import type { Port, PortType } from '../../../model/types/port-type'
import { carriedType, type TableOutput } from '../../../model/workflows/table-rows'

/** The fields that an edge can pick from a value of this type. From a list, it picks each item's. */
function fieldsOf(type: PortType): Port[] {
  if (type.kind === 'list') return fieldsOf(type.item)
  return type.kind === 'struct' ? type.fields : []
}

/** An output's name, then each `source_port` that picks from it, down to `depth` fields deep. */
export function picksOf(output: Pick<TableOutput, 'name' | 'type' | 'row'>, depth: number): string[] {
  const { name } = output
  const fields = depth > 0 ? fieldsOf(carriedType(output)) : []
  return [name, ...fields.flatMap((field) => picksOf({ ...field, name: `${name}.${field.name}` }, depth - 1))]
}
