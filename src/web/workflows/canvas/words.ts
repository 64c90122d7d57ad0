import { formatType } from '../../../model/types/format-type'
import type { PortType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { readableValue } from '../../../model/units/display'
import { checkValue } from '../../../model/values/check-value'
import { isRecord, type Value } from '../../../model/values/value'
import { counted } from '../../../model/wording'
import type { GraphNode } from '../../../model/workflows/graph'
import { UNTYPED } from '../../../model/workflows/pick'
import { functionTitle, humanize } from '../../ui/format'

const LONGEST_VALUE = 20

/** @example typeWords(type) // 'Length · mm' */
export function typeWords(type: PortType): string {
  return type === UNTYPED ? 'any' : [formatType(type), unitOf(type)].filter(Boolean).join(' · ')
}

/** A value as it fits on a card. It is never cut short, as that would be another number. */
export function briefValue(value: Value, type: PortType | undefined): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (type?.kind === 'file') return 'a file'
  const checked = type && checkValue(value, type, '')
  const text = readableValue(checked?.ok ? checked.value : value, type)
  if (text.length <= LONGEST_VALUE) return text
  if (Array.isArray(value)) return counted(value.length, 'item')
  return isRecord(value) ? counted(Object.keys(value).length, 'field') : '…'
}

/** Without a label it is the key, which tells two nodes of one function apart. */
export function titleOf(node: GraphNode): string {
  const label = (node.node_kind === 'input' && node.input_spec.label) || node.custom_label
  if (label?.trim()) return label
  return node.node_kind === 'input' ? humanize(node.node_key) : functionTitle(node.node_key)
}
