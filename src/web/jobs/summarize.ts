import type { Port } from '../../model/types/port-type'
import { readableValue } from '../../model/units/display'
import { checkValue } from '../../model/values/check-value'
import type { Values } from '../../model/values/value'
import { displayOf, overridesOf, withOverrides } from '../../model/widgets/outputs/display'
import { formatNumber } from '../../model/widgets/outputs/format-number'
import { DISPLAY_KEY } from '../../model/widgets/outputs/kinds'
import { excerpt } from '../../model/wording'
import { type NamedValue, namedValues } from '../widgets/named-values'

const SHOWN_VALUES = 6

/** The first few values, each as a label and a short text. Charts, pictures and the like have none. */
export function summarize(values: Values, ports: Port[]): { name: string; label: string; text: string }[] {
  const shownPorts = ports.map((port) => withOverrides(port, overridesOf(values, port.name)))
  return namedValues(values, shownPorts)
    .filter((row) => row.name !== DISPLAY_KEY && hasText(row))
    .slice(0, SHOWN_VALUES)
    .map((row) => ({ name: row.name, label: row.label, text: textOf(row) }))
}

function hasText({ value, port }: NamedValue): boolean {
  if (!port?.widget) return true
  return typeof value === 'string'
    ? !value.startsWith('data:')
    : typeof value !== 'object' || Array.isArray(value)
}

function textOf({ value, type, name, port }: NamedValue): string {
  const options = port?.widget?.options ?? {}
  if (typeof value === 'boolean')
    return String(value ? (options.true_label ?? 'Yes') : (options.false_label ?? 'No'))
  if (port && typeof value === 'number' && (options.format ?? options.precision) !== undefined) {
    const { number, unit = '' } = formatNumber(value, displayOf(port))
    return `${number} ${unit}`.trim()
  }
  // Inputs are listed as they were given, so they may still be text with a unit.
  const checked = type && checkValue(value, type, name)
  const text = readableValue(checked?.ok ? checked.value : value, type)
  return port?.widget ? excerpt(text) : text
}
