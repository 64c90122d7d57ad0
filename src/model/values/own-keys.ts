import type { Value, Values } from './value'

/** Reads a key of a user's object, where `constructor` must not find what every object inherits. */
export function getOwn<T>(record: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined
}

/** Sets a key that a user chose, where `__proto__` must be a key like any other. */
export function setOwn(record: Values, key: string, value: Value): void {
  if (key !== '__proto__') record[key] = value
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true })
}
