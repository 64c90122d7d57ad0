import { writeJson } from '../../model/json'
import { isRecord, type Value } from '../../model/values/value'

function sorted(value: Value): Value {
  if (Array.isArray(value)) return value.map(sorted)
  if (!isRecord(value)) return value
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
  return Object.fromEntries(entries.map(([key, item]) => [key, sorted(item)]))
}

/** The same for two values that differ only in the order of their keys. */
export function hashOfSchema(schema: Value): string {
  return Bun.SHA256.hash(writeJson(sorted(schema)), 'hex')
}
