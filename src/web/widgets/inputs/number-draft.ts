import { writeJson } from '../../../model/json'
import type { NumberType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { canConvert } from '../../../model/units/convert'
import { readableQuantity } from '../../../model/units/display'
import { readNumeral } from '../../../model/units/numeral'
import { readNumber } from '../../../model/units/read-number'
import type { Value } from '../../../model/values/value'

/** The text stays text all the way to the server, so no digit is lost and no decimal mark is guessed. */
export interface NumberDraft {
  text: string
  /** The unit of `text` when it has none of its own. Null where the port has no unit. */
  unit: string | null
}

/** What follows the number, whether or not it is a unit. Undefined when there is no number. */
function suffixOf(text: string): string | undefined {
  const numeral = readNumeral(text)
  return 'fault' in numeral ? undefined : numeral.unit
}

function suits(unit: string, type: NumberType): boolean {
  const own = unitOf(type)
  return own !== null && canConvert(unit, own)
}

/** Whether the picker's unit completes the text. `3/8` is a number only once it does. */
function takesPickedUnit({ text, unit }: NumberDraft): boolean {
  const suffix = suffixOf(text)
  return unit !== null && (suffix === '' || (suffix === undefined && suffixOf(`${text} ${unit}`) === unit))
}

function typedUnit(text: string, type: NumberType): string | undefined {
  const suffix = suffixOf(text)
  return suffix && suits(suffix, type) ? suffix : undefined
}

/** The picker follows a typed unit, and stays there when the unit is deleted: it never moves by itself. */
export function withText(draft: NumberDraft, text: string, type: NumberType): NumberDraft {
  const { unit } = draft
  if (unit === null) return { text, unit }
  const typed = typedUnit(text, type)
  // Erasing "mm" a letter at a time passes "m", which nobody chose.
  const isErasing = text.length === draft.text.length - 1 && unit.includes(typed ?? '')
  return { text, unit: isErasing ? unit : (typed ?? typedUnit(draft.text, type) ?? unit) }
}

/** A pasted cell. A bare number takes the unit that `like` shows. */
export function pastedDraft(text: string, like: NumberDraft, type: NumberType): NumberDraft {
  return withText({ text: '', unit: unitInForce(like, type) ?? like.unit }, text, type)
}

/** Picking a unit replaces a typed one. */
export function withUnit(draft: NumberDraft, unit: string): NumberDraft {
  const text = draft.text.trim().replace(/\s+/g, ' ')
  return { text: text.slice(0, text.length - (suffixOf(text) ?? '').length).trim(), unit }
}

/** The unit that counts, or null while the text holds words that are no unit of this port. */
export function unitInForce(draft: NumberDraft, type: NumberType): string | null {
  const typed = suffixOf(draft.text)
  if (typed) return suits(typed, type) ? typed : null
  return typed === undefined && /\p{L}/u.test(draft.text) ? null : draft.unit
}

export function textToSend(draft: NumberDraft, type: NumberType): string | undefined {
  const text = draft.text.trim()
  if (text === '') return undefined
  if (!takesPickedUnit(draft)) return text
  const whole = `${text} ${draft.unit}`
  // A port's own unit may be a label, such as "1", that no text can carry. The bare number means it.
  return draft.unit === unitOf(type) && suffixOf(whole) !== draft.unit ? text : whole
}

export function exactText(value: Value): string {
  return typeof value === 'string' ? value : writeJson(value)
}

/** In a readable unit where that loses nothing (1.5 mm for 0.0015), else every digit in the port's unit. */
export function toNumberDraft(value: Value, type: NumberType): NumberDraft {
  const exact = { text: exactText(value), unit: unitOf(type) }
  if (typeof value === 'string') return withText(exact, value, type)
  if (typeof value !== 'number' || exact.unit === null) return exact
  const { number, unit } = readableQuantity(value, type)
  const readBack = readNumber(`${number} ${unit}`, type)
  return readBack.ok && Object.is(readBack.value, value) ? { text: number, unit } : exact
}

export function toReadableText(value: number | bigint, type: NumberType): string {
  const { text, unit } = toNumberDraft(value, type)
  return unit === null ? text : `${text} ${unit}`
}
