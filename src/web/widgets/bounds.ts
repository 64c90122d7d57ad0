import type { NumberType, PortType } from '../../model/types/port-type'
import { toReadableText } from './inputs/number-draft'

/** A type's constraints in a few words, such as `> 0 mm, ≤ 64 mm`. */
export function describeBounds(type: PortType): string {
  return boundsOf(type).filter(Boolean).join(', ')
}

function boundsOf(type: PortType): (string | false)[] {
  switch (type.kind) {
    case 'number':
      return [
        type.name === 'Integer' && 'Whole number',
        limit('≥', type.minimum, type),
        limit('>', type.exclusiveMinimum, type),
        limit('≤', type.maximum, type),
        limit('<', type.exclusiveMaximum, type),
        type.suspectedUnit !== undefined && 'A bare number: the package does not state its unit',
      ]
    case 'string':
      return [
        size(type.minLength, type.maxLength, 'Length'),
        type.pattern !== undefined && `matching ${type.pattern}`,
      ]
    case 'list': {
      const each = describeBounds(type.item)
      return [size(type.minItems, type.maxItems, 'Items'), each !== '' && `Each: ${each}`]
    }
    default:
      return []
  }
}

function limit(sign: string, bound: number | undefined, type: NumberType): string | false {
  return bound !== undefined && `${sign}\u00a0${toReadableText(bound, type)}`
}

function size(least: number | undefined, most: number | undefined, what: string): string | false {
  if (most === undefined) return !!least && `${what}: at least ${least}`
  if (least === most) return `${what}: ${most}`
  return least ? `${what}: ${least} to ${most}` : `${what}: at most ${most}`
}
