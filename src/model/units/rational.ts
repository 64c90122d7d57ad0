/** An exact fraction with a positive denominator. It is never reduced: the chains here are short. */
export interface Rational {
  numerator: bigint
  denominator: bigint
}

export function ratio(numerator: bigint, denominator = 1n): Rational {
  return { numerator, denominator }
}

export const ZERO = ratio(0n)
export const ONE = ratio(1n)

/** The exact value of a number in JavaScript's spelling, such as `-1.5e-3`. */
export function fromDecimal(text: string): Rational {
  const [mantissa = '', exponent = '0'] = text.split('e')
  const [whole = '', fraction = ''] = mantissa.split('.')
  const digits = BigInt(whole + fraction)
  const shift = Number(exponent) - fraction.length
  return shift < 0 ? ratio(digits, 10n ** BigInt(-shift)) : ratio(digits * 10n ** BigInt(shift))
}

export function multiply(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.numerator, a.denominator * b.denominator)
}

/** `b` must be positive. */
export function divide(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.denominator, a.denominator * b.numerator)
}

export function add(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator)
}

export function subtract(a: Rational, b: Rational): Rational {
  return add(a, ratio(-b.numerator, b.denominator))
}

/** `base` must be positive. */
export function power(base: Rational, exponent: number): Rational {
  const size = BigInt(Math.abs(exponent))
  const raised = ratio(base.numerator ** size, base.denominator ** size)
  return exponent < 0 ? divide(ONE, raised) : raised
}

export function areEqual(a: Rational, b: Rational): boolean {
  return a.numerator * b.denominator === b.numerator * a.denominator
}

/** The value as an integer, if it is one. */
export function toInteger({ numerator, denominator }: Rational): bigint | undefined {
  return numerator % denominator === 0n ? numerator / denominator : undefined
}

const SIGNIFICAND_BITS = 53
const SIGNIFICAND_LIMIT = 1n << BigInt(SIGNIFICAND_BITS)
const SMALLEST_EXPONENT = -1074

/** The nearest double, ties to even. Past the range of doubles that is an infinity or zero. */
export function toDouble({ numerator, denominator }: Rational): number {
  if (numerator < 0n) return -toDouble(ratio(-numerator, denominator))
  // Both are exact as doubles, and IEEE division rounds correctly.
  if (numerator <= SIGNIFICAND_LIMIT && denominator <= SIGNIFICAND_LIMIT) {
    return Number(numerator) / Number(denominator)
  }
  if (numerator === 0n) return 0
  const magnitude = numerator.toString(2).length - denominator.toString(2).length
  let exponent = Math.max(magnitude - SIGNIFICAND_BITS, SMALLEST_EXPONENT)
  const top = exponent < 0 ? numerator << BigInt(-exponent) : numerator
  let bottom = exponent < 0 ? denominator : denominator << BigInt(exponent)
  if (top >= bottom * SIGNIFICAND_LIMIT) {
    bottom *= 2n
    exponent++
  }
  const significand = top / bottom
  const twiceRemainder = 2n * (top % bottom)
  const roundsUp = twiceRemainder > bottom || (twiceRemainder === bottom && significand % 2n === 1n)
  return timesPowerOfTwo(Number(roundsUp ? significand + 1n : significand), exponent)
}

// Engines may round `2 ** exponent`, so the powers come from integers. Two steps keep each in range.
function timesPowerOfTwo(value: number, exponent: number): number {
  const size = BigInt(Math.abs(exponent))
  const first = Number(1n << (size / 2n))
  const second = Number(1n << (size - size / 2n))
  return exponent < 0 ? value / first / second : value * first * second
}
