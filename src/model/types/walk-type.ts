import type { NumberType, Port, PortType, StructType } from './port-type'

const TORSOR_ALIASES = new Map([
  ['force', 'F'],
  ['moment', 'M'],
])

/** The name of the field that `key` means: a Torsor also takes `force` and `moment`. */
export function fieldNameOf(type: StructType, key: string): string {
  return (type.name === 'Torsor' && TORSOR_ALIASES.get(key)) || key
}

/** The type of what a value of `type` holds under `key`. For a list or dict, any key will do. */
export function childType(type: PortType | undefined, key: string): PortType | undefined {
  if (type?.kind === 'struct') return type.fields.find(({ name }) => name === fieldNameOf(type, key))?.type
  if (type?.kind === 'matrix') return { kind: 'list', item: type.item }
  return type && 'item' in type ? type.item : undefined
}

/** The types at the ends of `type`, which hold no others. */
export function leavesOf(type: PortType): PortType[] {
  if (type.kind === 'struct') return type.fields.flatMap((field) => leavesOf(field.type))
  return 'item' in type ? leavesOf(type.item) : [type]
}

export function containsObject(type: PortType): boolean {
  return leavesOf(type).some(({ kind }) => kind === 'object')
}

/** Where a number lies within a type. */
export interface NumberPlace {
  /** The struct fields that lead to it, outermost first. */
  fields: Port[]
  /** The name of the vector that it is a component of. */
  vector?: string
}

/** A copy of `type` with each of its numbers replaced. */
export function mapNumbers(
  type: PortType,
  replace: (number: NumberType, place: NumberPlace) => NumberType,
  fields: Port[] = [],
): PortType {
  switch (type.kind) {
    case 'number':
      return replace(type, { fields })
    case 'vector':
      return { ...type, item: replace(type.item, { fields, vector: type.name }) }
    case 'matrix':
      return { ...type, item: replace(type.item, { fields }) }
    case 'list':
    case 'dict':
      return { ...type, item: mapNumbers(type.item, replace, fields) }
    case 'struct':
      return {
        ...type,
        fields: type.fields.map((field) => ({
          ...field,
          type: mapNumbers(field.type, replace, [...fields, field]),
        })),
      }
    default:
      return type
  }
}
