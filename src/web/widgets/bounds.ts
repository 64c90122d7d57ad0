import type { NumberType, Port, PortType } from '../../model/types/port-type'
import { leavesOf } from '../../model/types/walk-type'
import { optionsOf } from '../../model/widgets/inputs/kinds'
import { toReadableText } from './inputs/number-draft'

/** A type's constraints in a few words, such as `> 0 mm, ≤ 64 mm`. */
export function describeBounds(type: PortType): string {
  return boundsOf(type).filter(Boolean).join(', ')
}

/** The same for a port: what its widget asks for, and the bounds of a number or text. */
export function describeLimits(port: Port): string {
  const { type } = port
  if (!port.widget) return describeBounds(type)
  const { min, max, max_length, min_rows, max_rows, max_size_mb } = optionsOf(port)
  const [leaf] = leavesOf(type)
  const [from, to] = [min, max].map((end) =>
    typeof end === 'number' && leaf?.kind === 'number' ? toReadableText(end, leaf) : end,
  )
  const limits = [
    from && to ? `From ${from} to ${to}` : (from && `From ${from}`) || (to && `Up to ${to}`),
    max_length !== undefined && `Up to ${max_length} characters`,
    size(min_rows, max_rows, 'Rows'),
    max_size_mb !== undefined && `Up to ${max_size_mb} MB`,
    (type.kind === 'number' || type.kind === 'string') && describeBounds(type),
  ]
  return limits.filter(Boolean).join(' · ')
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
