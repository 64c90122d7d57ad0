import { DEFAULT_LIMITS, describeLimit, type Limits } from './limits'
import { fail, type Result, succeed } from './result'
import type { Value } from './values/value'

interface SourceAwareJson {
  parse(text: string, reviver: (key: string, value: unknown, context?: { source?: string }) => unknown): Value
  rawJSON(text: string): unknown
}

const exactJson = JSON as unknown as SourceAwareJson

// A reviver makes parsing many times slower, so it runs only where a double could lose something. It looks only
// where a number can begin, as most hashes and many ids hold something like `4e123`.
const MAY_LOSE_PRECISION = /(?:^|[\s,:[])-?(?:\d{16}|\d+\.0{200}|[\d.]+[eE][-+]?\d{3})/

function keepExact(_key: string, value: unknown, context?: { source?: string }): unknown {
  const source = context?.source ?? ''
  if (value === 0 && /^[-0.]*[1-9]/.test(source)) throw new SyntaxError(`${source} is too small for a number`)
  if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  if (/^-?\d+$/.test(source)) return BigInt(source)
  if (!Number.isFinite(value)) throw new SyntaxError(`${source} is too large for a number`)
  return value
}

/** `JSON.parse` that keeps large integers exact. Throws a `SyntaxError`. */
export function parseJson<T = Value>(text: string): T {
  return (MAY_LOSE_PRECISION.test(text) ? exactJson.parse(text, keepExact) : JSON.parse(text)) as T
}

/** Reads JSON that a user or a job wrote, refusing bad syntax and nesting past the limit. */
export function readJson(text: string, limits: Limits = DEFAULT_LIMITS): Result<Value> {
  if (nestsDeeperThan(text, limits.nesting)) {
    return fail('', `The JSON is nested deeper than ${describeLimit(limits, 'nesting')}.`)
  }
  try {
    return succeed(parseJson(text))
  } catch (error) {
    const reason = (error as Error).message.replace(/^JSON Parse error: /, '')
    return fail('', `This is not valid JSON: ${reason}.`)
  }
}

// A string, to be skipped, or one of the words that Python's json module writes for a number.
const STRING_OR_NON_FINITE = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|-?\bInfinity\b|\bNaN\b/g

/** Makes JSON of what Python writes, whose NaN and Infinity have no quotes. */
export function quoteNonFinite(text: string): string {
  return text.replace(STRING_OR_NON_FINITE, (found) => (found.startsWith('"') ? found : `"${found}"`))
}

function nestsDeeperThan(text: string, limit: number): boolean {
  let depth = 0
  let inString = false
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (inString) {
      if (character === '\\') index++
      else if (character === '"') inString = false
    } else if (character === '"') inString = true
    else if (character === '[' || character === '{') {
      if (++depth > limit) return true
    } else if (character === ']' || character === '}') depth--
  }
  return false
}

function isPlain(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER && !Object.is(value, -0)
  if (typeof value !== 'object' || value === null) return typeof value !== 'bigint'
  return (Array.isArray(value) ? value : Object.values(value)).every(isPlain)
}

function writeExact(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return exactJson.rawJSON(value.toString())
  if (typeof value !== 'number' || isPlain(value)) return value
  if (!Number.isFinite(value)) return String(value)
  // With an exponent, a large double is not read back as an integer of padded digits.
  return exactJson.rawJSON(value === 0 ? '-0.0' : value.toExponential())
}

/** `JSON.stringify` that changes no number: it keeps bigints and -0, and spells out Infinity and NaN. */
export function writeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, isPlain(value) ? undefined : writeExact, indent)
}
