import { fromDecimal, toInteger } from './rational'

/** Up to this many digits, every decimal survives the trip through a double. */
const FAITHFUL_DIGITS = 15

/** An integer in the form that values use: a number where that is exact, else a bigint. */
export function integerValue(integer: bigint): number | bigint {
  const double = Number(integer)
  return Number.isSafeInteger(double) ? double : integer
}

/** The integer that a large double such as 1e23 was written for, unless digits may have been lost. */
export function integerSpelledBy(double: number): bigint | undefined {
  const spelling = double.toExponential()
  const digits = spelling.replace(/e.*|\D/g, '').length
  return digits <= FAITHFUL_DIGITS ? toInteger(fromDecimal(spelling)) : undefined
}

/**
 * The double that holds `integer`, if one does. JSON writers spell a large double as its shortest digits
 * padded with zeros, so that spelling counts as the double too.
 */
export function doubleHolding(integer: bigint): number | undefined {
  const double = Number(integer)
  if (!Number.isFinite(double)) return undefined
  return BigInt(double) === integer || toInteger(fromDecimal(String(double))) === integer ? double : undefined
}
