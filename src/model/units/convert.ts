import { Refusal } from '../refusal'
import { quote } from '../wording'
import { sameDimension } from './measure'
import { parseUnit } from './parse-unit'
import {
  add,
  areEqual,
  divide,
  fromDecimal,
  multiply,
  ONE,
  type Rational,
  subtract,
  toDouble,
  ZERO,
} from './rational'

export type Conversion = (amount: Rational) => Rational

/**
 * The exact conversion between two units, if there is one. A unit that is not known (`dB`) is a label,
 * and converts only to itself.
 */
export function findConversion(from: string, to: string): Conversion | undefined {
  if (from === to) return (amount) => amount
  for (const source of parseUnit(from) ?? []) {
    const target = parseUnit(to)?.find((measure) => sameDimension(measure, source))
    if (!target) continue
    const shift = subtract(source.offset ?? ZERO, target.offset ?? ZERO)
    return (amount) => divide(add(multiply(amount, source.factor), shift), target.factor)
  }
  return undefined
}

export function canConvert(from: string, to: string): boolean {
  return findConversion(from, to) !== undefined
}

/** As MPa and N/mm² are. */
export function isSameUnit(a: string, b: string): boolean {
  const one = findConversion(a, b)?.(ONE)
  return one !== undefined && areEqual(one, ONE)
}

/** The nearest double, or nothing when that would be an infinity, or zero for what is not zero. */
export function toFiniteDouble(amount: Rational): number | undefined {
  const double = toDouble(amount)
  return Number.isFinite(double) && (double !== 0 || amount.numerator === 0n) ? double : undefined
}

/**
 * Expresses `value` in another unit, as the nearest double. It starts from the value's shortest decimal
 * spelling, which is the number that a person wrote. Throws a `Refusal` when the units measure different
 * things or the result is beyond the range of doubles.
 * @example convert(0.3, 'm', 'mm') // 300
 */
export function convert(value: number, from: string, to: string): number {
  const conversion = findConversion(from, to)
  if (!conversion) throw new Refusal('invalid', `${quote(from)} cannot be converted to ${quote(to)}.`)
  if (from === to || !Number.isFinite(value)) return value
  const converted = toFiniteDouble(conversion(fromDecimal(String(value))))
  if (converted !== undefined) return converted
  throw new Refusal('invalid', `${value} ${from} is beyond the range of numbers when given in ${to}.`)
}
