import { writeJson } from '../../../model/json'
import type { Diff } from '../../../model/report'
import { isRecord, type Value } from '../../../model/values/value'
import { firstDifference } from '../fixtures/compare/differences'
import { type Difference, toValue } from '../fixtures/compare/shape'

/** Replaces secrets. Values are masked before they are cut, as half a secret could not be. */
export type Mask = (text: string) => string

/** A report is read with every list of packages, so it must stay small. */
const LARGEST_WHOLE_SAMPLE = 32_000
const [SAMPLE_CHARACTERS, SAMPLE_ITEMS] = [400, 20]

function masked(value: Value, mask: Mask): Value {
  if (typeof value === 'string') return mask(value)
  if (Array.isArray(value)) return value.map((item) => masked(item, mask))
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [mask(key), masked(item, mask)]))
}

function cut(text: string, length: number, from = 0): string {
  const end = from + length
  return `${from > 0 ? '…' : ''}${text.slice(from, end).toWellFormed()}${end < text.length ? '…' : ''}`
}

function abridged(value: Value): Value {
  if (typeof value === 'string') return cut(value, SAMPLE_CHARACTERS)
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, abridged(item)]))
  if (!Array.isArray(value)) return value
  const more = value.length - SAMPLE_ITEMS
  return [...value.slice(0, SAMPLE_ITEMS).map(abridged), ...(more > 0 ? [`… and ${more} more`] : [])]
}

/** Inputs or outputs by key, for the report. Only a large one is abridged. */
export function shownSample(sample: Record<string, Value>, mask: Mask): Record<string, Value> {
  const fits = (value: Value): boolean => writeJson(value).length <= LARGEST_WHOLE_SAMPLE
  const shown = Object.entries(sample).map(([key, given]) => {
    const value = masked(given, mask)
    if (fits(value)) return [mask(key), value]
    const shorter = abridged(value)
    return [mask(key), fits(shorter) ? shorter : cut(writeJson(shorter), SAMPLE_CHARACTERS)]
  })
  return Object.fromEntries(shown)
}

/** Both sides of a difference, within `length`. Two long texts are shown where they part. */
export function shownSides(
  difference: Difference,
  length: number,
  mask: Mask,
): Pick<Diff, 'expected' | 'actual'> {
  const expected = masked(toValue(difference.expected ?? null), mask)
  const actual = masked(toValue(difference.actual ?? null), mask)
  const parting =
    typeof expected === 'string' && typeof actual === 'string' ? firstDifference(expected, actual) : 0
  const from = parting < length * 0.75 ? 0 : parting - Math.floor(length / 4)
  function within(value: Value): Value {
    if (typeof value === 'string') return cut(value, length, from)
    return typeof value !== 'object' || writeJson(value).length <= length
      ? value
      : cut(writeJson(value), length)
  }
  return { expected: within(expected), actual: within(actual) }
}
