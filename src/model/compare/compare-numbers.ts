import type { NumberType } from '../types/port-type'
import { canConvert, convert } from '../units/convert'
import { readableQuantity } from '../units/display'
import { bareUnit } from '../units/quantities'
import { distance } from '../values/expectation'
import { significant } from '../widgets/outputs/format-number'
import type { Change } from './comparison'

const ROUNDING = 1e-12
const DIGITS = { fewest: 4, most: 17 }

export interface Quantity {
  value: number | bigint
  type: NumberType
}

const withUnit = (number: string, unit: string | null): string => (unit ? `${number} ${unit}` : number)

const signed = (value: number, digits: number): string => (value > 0 ? '+' : '') + significant(value, digits)

function inUnit(value: number | bigint, from: string | null, to: string | null): number | bigint | null {
  if (from === to) return value
  try {
    return from === null || to === null ? null : convert(Number(value), from, to)
  } catch {
    return null
  }
}

/** A share of 20 °C means nothing. */
const hasOffset = (unit: string | null): boolean =>
  unit !== null && canConvert(unit, 'K') && convert(0, unit, 'K') !== 0

interface Gap extends Pick<Change, 'kind' | 'relative'> {
  /** B, and B − A, in the unit of A. */
  inA: number | bigint
  delta: number
}

/** How far apart two numbers are, without the cost of words. Null when their units cannot be compared. */
export function measure(a: Quantity, b: Quantity): Gap | null {
  const [unitA, unitB] = [bareUnit(a.type), bareUnit(b.type)]
  const inA = inUnit(b.value, unitB, unitA)
  if (inA === null) return null
  const [size, base] = [distance(a.value, inA), Math.abs(Number(a.value))]
  const delta = inA < a.value ? -size : size
  const areCounts = unitA === unitB && [a.value, inA].every((n) => Number.isInteger(Number(n)))
  const kind = size === 0 ? 'same' : !areCounts && size <= ROUNDING * base ? 'rounding' : 'changed'
  return { kind, inA, delta, relative: base === 0 || hasOffset(unitA) ? undefined : delta / base }
}

/** Both numbers in the unit in which A reads well, with as many digits as tell them apart. */
export function compareNumbers(a: Quantity, b: Quantity, path: string): Change {
  const [measured, unitA] = [measure(a, b), bareUnit(a.type)]
  if (!measured) {
    const [left, right] = [withUnit(String(a.value), unitA), withUnit(String(b.value), bareUnit(b.type))]
    return { path, kind: 'changed', a: left, b: right, by: 'the units cannot be compared' }
  }
  const { kind, inA, delta, relative } = measured
  const { unit } = readableQuantity(a.value || inA, a.type)
  const [left, right] = [inUnit(a.value, unitA, unit) ?? a.value, inUnit(inA, unitA, unit) ?? inA]
  const write = (value: number | bigint, digits: number): string =>
    typeof value === 'bigint' || Number.isSafeInteger(value) ? String(value) : significant(value, digits)
  let digits = DIGITS.fewest
  while (kind === 'changed' && digits < DIGITS.most && write(left, digits) === write(right, digits)) digits++
  const shown = { a: withUnit(write(left, digits), unit), b: withUnit(write(right, digits), unit) }
  if (kind === 'same') return { path, kind, ...shown, by: null }

  const share = relative === undefined ? '' : ` (${signed(relative * 100, 3)}%)`
  const gap = withUnit(signed(Math.sign(delta) * distance(left, right), DIGITS.fewest), unit)
  return {
    path,
    kind,
    ...shown,
    by: kind === 'rounding' ? 'rounding only' : gap + share,
    delta,
    unit: unitA,
    relative,
  }
}
