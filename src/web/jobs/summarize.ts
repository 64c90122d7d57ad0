import type { Port } from '../../model/types/port-type'
import { readableValue } from '../../model/units/display'
import { checkValue } from '../../model/values/check-value'
import type { Values } from '../../model/values/value'
import { type NamedValue, namedValues } from '../widgets/named-values'

const SHOWN_VALUES = 6

/** The first few values, each as a label and a short text. */
export function summarize(values: Values, ports: Port[]): { name: string; label: string; text: string }[] {
  return namedValues(values, ports)
    .slice(0, SHOWN_VALUES)
    .map((row) => ({ name: row.name, label: row.label, text: textOf(row) }))
}

function textOf({ value, type, name }: NamedValue): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  // Inputs are listed as they were given, so they may still be text with a unit.
  const checked = type && checkValue(value, type, name)
  return readableValue(checked?.ok ? checked.value : value, type)
}
