/**
 * A value as it is stored and sent. An integer beyond 2^53 is a bigint. An infinite or undefined number
 * is the string "Infinity", "-Infinity" or "NaN", so a `number` here is always finite.
 */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value }

export type Values = { [key: string]: Value }

export function isRecord(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
