import type { Problem } from '../result'
import type { PortType } from '../types/port-type'
import { childType, fieldNameOf } from '../types/walk-type'
import { readNumeral } from '../units/numeral'
import { checkInputs } from '../values/check-inputs'
import { getOwn, setOwn } from '../values/own-keys'
import { isRecord, type Value, type Values } from '../values/value'
import type { Plan } from './plan-types'

export type CheckedRunInputs =
  | {
      ok: true
      /** In the units of the input nodes, with their defaults: for the record. It holds no files. */
      value: Values
      /** The same with `12 mm` still as text: the outputs of the input nodes, to give to `carry`. */
      typed: Values
    }
  | { ok: false; problems: Problem[]; missing: string[] }

/** Checks the inputs of a run. One that is optional and left blank is in neither result. */
export function checkRunInputs(
  { inputs, defaults }: Pick<Plan, 'inputs' | 'defaults'>,
  given: Values,
  files: Record<string, { filename: string }> = {},
): CheckedRunInputs {
  const checked = checkInputs({ inputs, acceptsUnknownInputs: false }, given, files)
  if (!checked.ok) return checked
  const typed: Values = {}
  for (const { name, type } of inputs) {
    const value = getOwn(checked.value, name)
    if (value === undefined) continue
    setOwn(typed, name, withTypedText(value, getOwn(given, name) ?? getOwn(defaults, name), type))
  }
  return { ok: true, value: checked.value, typed }
}

/** Puts text with a unit back: by way of Hz, 1000 rpm would come to a port in rpm as 1000.0000000000001. */
export function withTypedText(checked: Value, given: Value | undefined, type: PortType | undefined): Value {
  if (type === undefined) return checked
  if (type.kind === 'number' && typeof given === 'string') {
    const numeral = readNumeral(given)
    return 'unit' in numeral && numeral.unit !== '' ? given : checked
  }
  if (Array.isArray(checked) && Array.isArray(given)) {
    const item = childType(type, '')
    return checked.map((value, index) => withTypedText(value, given[index], item))
  }
  if (!isRecord(checked) || !isRecord(given)) return checked
  const typed = { ...checked }
  for (const [key, text] of Object.entries(given)) {
    const name = type.kind === 'struct' ? fieldNameOf(type, key) : key
    const value = getOwn(checked, name)
    if (value !== undefined) setOwn(typed, name, withTypedText(value, text, childType(type, name)))
  }
  return typed
}
