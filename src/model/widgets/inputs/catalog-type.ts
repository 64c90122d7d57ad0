import type { ListType, NumberType, Port, PortType } from '../../types/port-type'
import { parseUnit } from '../../units/parse-unit'
import { isRecord, type Value } from '../../values/value'
import type { Column, InputKind, InputOptions } from './kinds'

const TEXT: PortType = { kind: 'string' }
const FLOAT: NumberType = { kind: 'number', name: 'Float' }

const listOf = (item: PortType): ListType => ({ kind: 'list', item })
const exactly = (count: number, item: PortType): ListType => ({
  ...listOf(item),
  minItems: count,
  maxItems: count,
})

const POINT = exactly(2, FLOAT)
const FROM_AND_TO: PortType = {
  kind: 'struct',
  fields: ['from', 'to'].map((name) => ({ name, type: TEXT, required: true })),
}

const COLUMN_TYPES = new Map<string, PortType>([
  ...['number', 'float', 'currency', 'percent'].map((name) => [name, FLOAT] as const),
  ...['integer', 'int'].map((name) => [name, { kind: 'number', name: 'Integer' }] as const),
  ...['boolean', 'bool', 'checkbox'].map((name) => [name, { kind: 'boolean' }] as const),
])

/**
 * The type of an input that has only a widget. It has no bounds, as tools check ranges themselves.
 * Where a kind has two shapes, the default's shape decides.
 */
export function catalogType(kind: InputKind, options: InputOptions, fallback: Value | undefined): PortType {
  switch (kind) {
    case 'number':
    case 'slider': {
      // Any other unit, such as "£" or "per year", is only a caption.
      const unit = options.unit?.trim()
      const number = unit && unit !== '1' && parseUnit(unit) ? { ...FLOAT, unit } : FLOAT
      return options.range ? exactly(2, number) : number
    }
    case 'select':
    case 'radio':
    case 'multiselect': {
      const one: PortType = {
        kind: 'literal',
        members: [...new Set(options.options?.map(({ value }) => value))],
      }
      return kind === 'multiselect' ? listOf(one) : one
    }
    case 'checkbox':
    case 'toggle':
      return { kind: 'boolean' }
    case 'date_range':
      return isRecord(fallback) ? FROM_AND_TO : exactly(2, TEXT)
    case 'file':
    case 'image':
    case 'audio':
      // Null tells a tool that no file was chosen.
      return options.multiple
        ? { ...listOf(TEXT), nullable: true }
        : { kind: 'file', extensions: extensionsOf(options.accept ?? []), nullable: true }
    case 'json':
    case 'hidden':
      return { kind: 'object' }
    case 'tags':
      return listOf(TEXT)
    case 'table':
      return listOf({ kind: 'struct', fields: (options.columns ?? []).map(columnField) })
    case 'map_point':
      return POINT
    case 'map_bbox':
      return Array.isArray(fallback) && fallback.length === 4 ? exactly(4, FLOAT) : exactly(2, POINT)
    case 'map_polygon':
    case 'map_multipoint':
      return listOf(POINT)
    default:
      return TEXT
  }
}

/** A media type such as `text/csv` allows files of any name. */
function extensionsOf(accept: string[]): string[] {
  return accept.some((entry) => /[/*]/.test(entry)) ? [] : accept.map((entry) => entry.replace(/^\./, ''))
}

export function columnField({ key, label, type }: Column): Port {
  return {
    name: key,
    label,
    type: { ...(COLUMN_TYPES.get(type) ?? TEXT), nullable: true },
    required: false,
    ...(type === 'date' && { widget: { kind: 'date', options: {} } }),
  }
}
