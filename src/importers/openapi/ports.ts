import { isPortName } from '../../formats/names'
import { formatType } from '../../model/types/format-type'
import type { Port, PortType } from '../../model/types/port-type'
import { readSchema } from '../../model/types/read-schema'
import { parseUnit } from '../../model/units/parse-unit'
import { checkValue } from '../../model/values/check-value'
import { getOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import type { DraftPort } from '../draft'
import { firstParagraph } from '../wrapper-code'
import { textOf } from './document'

const DEEPEST = 3
const FORMAT_WIDGETS: Record<string, string> = { date: 'date', 'date-time': 'datetime' }

/** A port, and the keywords of the schema that it was read from. */
export type Described = Port & { keywords: Values }

export function readPort(name: string, schema: Value | undefined, required: boolean): Described {
  const { ports, origins } = readSchema({ properties: { port: schema ?? {} } })
  const port = ports[0] as Port
  const keywords = origins.get(port.type) ?? {}
  // YAML reads the choices of `type: string, enum: [8.8, 10.9]` as numbers.
  if (port.type.kind === 'literal' && keywords.type === 'string')
    port.type.members = port.type.members.map(String)
  return { ...port, name, required, keywords }
}

/** The type as far as a manifest can say it. There a struct needs all its fields, and nothing inside is null. */
function statable(type: PortType, depth = 0): PortType {
  if (depth > DEEPEST || (depth > 0 && type.nullable)) return { kind: 'object' }
  if (type.kind === 'list' || type.kind === 'dict') return { ...type, item: statable(type.item, depth + 1) }
  if (type.kind === 'literal' && type.members.some((member) => typeof member === 'boolean'))
    return { kind: 'object' }
  if (type.kind !== 'struct') return type
  if (!type.fields.every(({ name, required }) => required && isPortName(name))) return { kind: 'object' }
  return {
    kind: 'struct',
    fields: type.fields.map((field) => ({ ...field, type: statable(field.type, depth + 1) })),
  }
}

export function unitOf({ type, keywords }: Described): string | undefined {
  const unit = textOf(keywords['x-unit'] ?? keywords['x-units'] ?? keywords.unit ?? keywords.units)
  return type.kind === 'number' && type.name === 'Float' && parseUnit(unit) ? unit : undefined
}

function widgetOf({ type, keywords }: Described): DraftPort['widget'] {
  if (type.kind === 'string') return getOwn(FORMAT_WIDGETS, textOf(keywords.format))
  return type.kind === 'list' && type.item.kind === 'literal' ? 'multiselect' : undefined
}

/** The value if the port takes it. Descriptions often give a default or an example of the wrong type. */
export function fitting(value: Value | undefined, { type }: Port): Value | undefined {
  if (value === undefined || value === null || type.kind === 'file') return undefined
  const checked = checkValue(value, statable(type), 'The value')
  return checked.ok ? checked.value : undefined
}

function describe(port: Described): string {
  const { type, description, label } = port
  const isLoose = type.kind === 'struct' && statable(type).kind === 'object'
  const fields = isLoose
    ? type.fields.map(({ name, required }) => (required ? name : `${name} (optional)`))
    : []
  return firstParagraph(
    `${firstParagraph(description ?? label ?? '')} ${isLoose ? `Fields: ${fields.join(', ')}.` : ''}`,
  )
}

export function inputPort(port: Described, sendsDefault: boolean): DraftPort {
  const widget = widgetOf(port)
  // A date's default may be a word such as "today".
  const fallback =
    sendsDefault && !widget?.toString().startsWith('date') ? fitting(port.default, port) : undefined
  return {
    name: port.name,
    type: formatType(statable(port.type)),
    unit: unitOf(port),
    default: fallback,
    required: port.required || fallback !== undefined ? undefined : false,
    description: describe(port),
    widget,
  }
}

const BOUNDS = { minimum: 'ge', exclusiveMinimum: 'gt', maximum: 'le', exclusiveMaximum: 'lt' } as const

export function annotationOf(stated: PortType, depth = 0): string {
  const type = statable(stated, depth)
  switch (type.kind) {
    case 'number': {
      const base = type.name === 'Integer' ? 'int' : type.name === 'Numeric' ? 'int | float' : 'float'
      const bounds = Object.entries(BOUNDS).flatMap(([key, name]) => {
        const bound = type[key as keyof typeof BOUNDS]
        return bound === undefined ? [] : `${name}=${bound}`
      })
      return bounds.length > 0 ? `Annotated[${base}, Field(${bounds.join(', ')})]` : base
    }
    case 'literal':
      return type.members.every((member) => typeof member === 'string') ? 'str' : 'Any'
    case 'list':
      return `list[${annotationOf(type.item, depth + 1)}]`
    case 'dict':
    case 'struct':
      return 'dict[str, Any]'
    default:
      return getOwn({ string: 'str', boolean: 'bool', file: 'Path' }, type.kind) ?? 'Any'
  }
}
