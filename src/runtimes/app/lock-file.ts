import { parse } from 'jsonc-parser'
import { isRecord, type Value } from '../../model/values/value'
import { isSupplied } from './supplied'

/** Bun writes a registry's package as `[name@version, tarball or "", details, integrity]`. */
const isFromRegistry = (entry: Value): entry is [string, string, ...Value[]] =>
  Array.isArray(entry) && entry.length === 4 && typeof entry[0] === 'string' && typeof entry[1] === 'string'

/**
 * A `bun.lock` that pins the same versions, to be had from whichever registry this machine uses.
 * Null when the text is no lock file.
 */
export function withoutRegistry(text: string): { lock: string; dependencies: string[] } | null {
  const lock: Value = parse(text, [], { allowTrailingComma: true }) ?? null
  if (!isRecord(lock) || !isRecord(lock.packages)) return null
  // Every entry stays, as Bun ignores a lock file with gaps. It drops by itself what is not needed.
  const entries = Object.entries(lock.packages)
  const packages = entries.map(([path, entry]) => [path, isFromRegistry(entry) ? entry.with(1, '') : entry])
  const pins = entries.flatMap(([path, entry]) =>
    isFromRegistry(entry) && !isSupplied(path) ? entry[0].replace(/(?<!^)@/, '==') : [],
  )
  return {
    lock: JSON.stringify({ ...lock, packages: Object.fromEntries(packages) }),
    dependencies: [...new Set(pins)].sort(),
  }
}
