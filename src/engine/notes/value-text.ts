import { writeJson } from '../../model/json'
import type { Port, PortType } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import { childType } from '../../model/types/walk-type'
import { readableValue } from '../../model/units/display'
import { isNumber } from '../../model/values/expectation'
import { isRecord, type Value } from '../../model/values/value'
import { displayOf } from '../../model/widgets/outputs/display'
import { formatNumber } from '../../model/widgets/outputs/format-number'
import { counted } from '../../model/wording'
import { type Cell, code, shortened } from './blocks'
import { describeInline } from './images'

const LONGEST_INLINE = { items: 6, characters: 120 }

const isInline = (value: Value): value is string =>
  typeof value === 'string' && /^data:[^,]{0,200},/i.test(value)

/** Rounded, in the unit that suits it, or as its widget asks. */
export function readableText(value: Value, type: PortType | undefined, port?: Port): string {
  if (isInline(value)) return describeInline(value)
  if (value === null) return 'none'
  const { kind, options = {} } = port?.widget ?? {}
  if (typeof value === 'boolean') {
    const label = options[value ? 'true_label' : 'false_label']
    return typeof label === 'string' ? label : String(value)
  }
  if (port && isNumber(value) && (kind === 'number' || kind === 'progress')) {
    const display = kind === 'progress' ? { format: 'percent' } : displayOf(port)
    const isFormatted = display.format !== undefined || display.precision !== undefined
    if (isFormatted || !unitOf(port.type)) return Object.values(formatNumber(value, display)).join(' ').trim()
  }
  return shortened(readableValue(value, type))
}

/** With every digit, in the unit of the port. */
export function exactText(value: Value, type: PortType | undefined): string {
  function write(part: Value, its: PortType | undefined): string {
    if (Array.isArray(part)) return `[${part.map((item) => write(item, childType(its, ''))).join(', ')}]`
    if (isRecord(part)) {
      const fields = Object.entries(part).map(([key, item]) => `${key}: ${write(item, childType(its, key))}`)
      return `{${fields.join(', ')}}`
    }
    if (isInline(part)) return describeInline(part)
    const unit = its?.kind === 'number' && part !== null && unitOf(its)
    // Text that still has its own unit, as a workflow's input may.
    return unit && isNumber(part) ? `${part} ${unit}` : String(part)
  }
  return shortened(write(value, type))
}

/** The value and its exact form, as two cells. A short list has a line for each item. */
export function valueCells(value: Value, type: PortType | undefined, port?: Port): Cell[] {
  if (isLarge(value)) return [`${Array.isArray(value) ? counted(value.length, 'item') : 'text'}, below`, '']
  const items = Array.isArray(value) && value.length > 1 ? value : null
  const item = childType(type, '')
  const readable = items?.map((one) => readableText(one, item)).join('\n') ?? readableText(value, type, port)
  const exact = items?.map((one) => exactText(one, item)).join('\n') ?? exactText(value, type)
  if (typeof value === 'string' || value === null) return [readable, '']
  return [{ text: readable, look: 'strong' }, exact === readable && !/\d/.test(exact) ? '' : code(exact)]
}

export const isLongText = (text: string): boolean =>
  text.length > LONGEST_INLINE.characters || text.includes('\n')

/** It needs a table or a block of its own. */
export function isLarge(value: Value): boolean {
  if (typeof value === 'string') return isLongText(value) && !isInline(value)
  if (!Array.isArray(value)) return false
  return (
    value.length > LONGEST_INLINE.items || value.some((item) => typeof item === 'object' && item !== null)
  )
}

export function typedText(value: Value): string {
  if (isInline(value)) return 'a file'
  return shortened(
    typeof value === 'string' ? value : writeJson(value, 1).replace(/(,?)\n */g, (_, comma) => comma && ', '),
  )
}
