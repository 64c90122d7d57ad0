import { multiply, ONE, power, type Rational } from './rational'

// Angle is a dimension of its own, so that a radian is never dropped or gained unnoticed.
const BASES = ['length', 'mass', 'time', 'temperature', 'angle', 'current', 'amount'] as const

/** What a unit measures, and how large it is. */
export interface Measure {
  /** The exponent of each base dimension. */
  dimension: readonly number[]
  /** The size in SI units. */
  factor: Rational
  /** Where this scale's zero lies in SI units: for °C and °F. */
  offset?: Rational
}

export const DIMENSIONLESS: Measure = { dimension: BASES.map(() => 0), factor: ONE }

export function baseMeasure(base: (typeof BASES)[number]): Measure {
  return { dimension: BASES.map((name) => (name === base ? 1 : 0)), factor: ONE }
}

/** `a` times `b` to the given power. A product is a difference of temperatures, so it has no offset. */
export function times(a: Measure, b: Measure, exponent = 1): Measure {
  return {
    dimension: a.dimension.map((own, index) => own + exponent * (b.dimension[index] ?? 0)),
    factor: multiply(a.factor, power(b.factor, exponent)),
  }
}

export function scaled(measure: Measure, factor: Rational): Measure {
  return { dimension: measure.dimension, factor: multiply(measure.factor, factor) }
}

export function sameDimension(a: Measure, b: Measure): boolean {
  return a.dimension.every((exponent, index) => exponent === b.dimension[index])
}
