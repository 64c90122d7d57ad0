import { isRecord, type Value } from './value'

export interface ExpectedNumber {
  kind: 'number'
  value: number | bigint
  /** The largest difference that passes. */
  tolerance: number
  /** The unit of both, for messages. */
  unit: string | null
}

/** A known answer. Of `fields`, only those listed are compared. */
export type Expectation =
  | ExpectedNumber
  | { kind: 'exact'; value: null | boolean | string }
  | { kind: 'list'; items: Expectation[] }
  | { kind: 'fields'; fields: Map<string, Expectation> }

export interface Mismatch {
  path: string
  expected: Expectation
  /** Undefined when there is no such key. */
  got: Value | undefined
}

/**
 * Every place where a value is not as expected. Kinds never mix: `true` is not 1, and "NaN" or
 * "Infinity" is within no tolerance of a number, and matches only itself.
 */
export function findMismatches(expected: Expectation, got: Value | undefined, path = ''): Mismatch[] {
  if (expected.kind === 'list' && Array.isArray(got) && got.length === expected.items.length) {
    return expected.items.flatMap((item, index) => findMismatches(item, got[index], `${path}[${index}]`))
  }
  if (expected.kind === 'fields' && isRecord(got)) {
    return [...expected.fields].flatMap(([key, field]) =>
      findMismatches(field, Object.hasOwn(got, key) ? got[key] : undefined, path ? `${path}.${key}` : key),
    )
  }
  if (expected.kind === 'exact' && expected.value === got) return []
  if (expected.kind === 'number' && isNumber(got) && distance(expected.value, got) <= expected.tolerance)
    return []
  return [{ path, expected, got }]
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint'
}

/** Whole numbers are subtracted exactly: as doubles, 2^53 and 2^53 + 1 are equal. */
export function distance(a: number | bigint, b: number | bigint): number {
  const areWhole = [a, b].every((value) => typeof value === 'bigint' || Number.isInteger(value))
  return Math.abs(areWhole ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b))
}

/** Whether the tolerance is over 10% of a value other than zero, so that it can hardly be missed. */
export function isLoose({ value, tolerance }: ExpectedNumber): boolean {
  // The margin keeps exactly 10%, such as 0.07 of 0.7, from rounding to more.
  return Number(value) !== 0 && tolerance > Math.abs(Number(value)) * 0.1 * (1 + 1e-12)
}
