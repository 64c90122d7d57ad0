import { writeJson } from '../json'
import type { Values } from '../values/value'
import type { PortType } from './port-type'

const PLAIN_FIELD = /^[\p{L}\p{N}_]+$/u

/** A type as text that `parseType` reads back. Units and constraints are no part of it. */
export function formatType(type: PortType): string {
  switch (type.kind) {
    case 'number':
    case 'vector':
      return type.name
    case 'string':
      return 'String'
    case 'boolean':
      return 'Boolean'
    case 'matrix':
      return 'Matrix'
    case 'object':
      return 'Object'
    case 'literal':
      return `literal[${type.members.map((member) => writeJson(member)).join(', ')}]`
    case 'list':
      return `list[${formatType(type.item)}]`
    case 'dict':
      return `dict[str, ${formatType(type.item)}]`
    case 'file':
      return type.extensions.length > 0 ? `File[${type.extensions.join(',')}]` : 'File'
    case 'struct': {
      if (type.name || type.fields.length === 0) return type.name ?? 'Object'
      const fields = type.fields.map(
        (field) =>
          `${PLAIN_FIELD.test(field.name) ? field.name : JSON.stringify(field.name)}: ${formatType(field.type)}`,
      )
      return `{${fields.join(', ')}}`
    }
  }
}

/** A type as `io_spec` gives it: a struct as an object, anything else as text. */
export function typeExpression(type: PortType): string | Values {
  if (type.kind !== 'struct' || type.name || type.fields.length === 0) return formatType(type)
  return Object.fromEntries(type.fields.map((field) => [field.name, typeExpression(field.type)]))
}
