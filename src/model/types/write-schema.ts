import type { JsonSchema } from '../definition'
import type { Value } from '../values/value'
import type { LiteralType, Port, PortType } from './port-type'

/** The JSON Schema of an object that holds these ports. */
export function schemaFromPorts(ports: Port[]): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(ports.map((port) => [port.name, schemaFromPort(port)])),
    required: ports.filter((port) => port.required).map((port) => port.name),
  }
}

export function schemaFromPort(port: Port): JsonSchema {
  const { description, examples } = port
  return { ...schemaFromType(port.type), ...stated({ description, default: port.default, examples }) }
}

function schemaFromType(type: PortType): JsonSchema {
  switch (type.kind) {
    case 'number': {
      const { name, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = type
      const bounds = stated({ minimum, maximum, exclusiveMinimum, exclusiveMaximum })
      return { type: name === 'Integer' ? 'integer' : 'number', ...bounds }
    }
    case 'string':
      return stated({
        type: 'string',
        pattern: type.pattern,
        minLength: type.minLength,
        maxLength: type.maxLength,
      })
    case 'boolean':
      return { type: 'boolean' }
    case 'literal':
      return stated({ type: memberType(type), enum: type.members })
    case 'vector':
      return { type: 'array', items: schemaFromType(type.item), minItems: 3, maxItems: 3 }
    case 'matrix':
      return { type: 'array', items: { type: 'array', items: schemaFromType(type.item) } }
    case 'list':
      return stated({
        type: 'array',
        items: schemaFromType(type.item),
        minItems: type.minItems,
        maxItems: type.maxItems,
      })
    case 'dict':
      return { type: 'object', additionalProperties: schemaFromType(type.item) }
    case 'struct':
      return { ...schemaFromPorts(type.fields), ...(!type.open && { additionalProperties: false }) }
    case 'file':
      return { type: 'string', format: 'binary' }
    case 'object':
      return {}
  }
}

function memberType({ members }: LiteralType): string | undefined {
  if (members.every(Number.isInteger)) return 'integer'
  const [only, ...others] = new Set(members.map((member) => typeof member))
  return others.length === 0 ? only : undefined
}

function stated(keywords: Record<string, Value | undefined>): JsonSchema {
  return Object.fromEntries(Object.entries(keywords).filter(([, value]) => value !== undefined)) as JsonSchema
}
