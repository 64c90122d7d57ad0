import { JOINED_SYMBOLS } from './symbols'

/** One factor of a unit: `N/mm²` is N to the power 1 and mm to the power -2. */
export interface Term {
  symbol: string
  exponent: number
}

const MAX_LENGTH = 80
const MAX_EXPONENT = 12

const SYMBOL = /^(?:°?[\p{L}]+|[°%‰"″'′])/u
const EXPONENT = /^(?:\^\(([-+]?\d+)\)|\^?([-+]?\d+))/
const PRODUCT_SIGN = /^[·\- ]/
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

/** Gives each sign one spelling, whichever keyboard or document it came from. */
export function normaliseUnit(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/[−–‑⁻]/g, '-')
    .replace(/[⁰¹²³⁴-⁹]/g, (digit) => String(SUPERSCRIPTS.indexOf(digit)))
    .replace(/\u03bc/g, '\u00b5')
    .replace(/\u2126/g, '\u03a9')
    .replace(/\u212a/g, 'K')
    .replace(/[º˚]/g, '°')
    .replace(/℃/g, '°C')
    .replace(/℉/g, '°F')
    .replace(/^(?:° |deg |degrees? )(?=[CFR]$)/, '°')
    .replace(/^degrees? (?=celsius$|fahrenheit$)/i, '')
    .replace(/\*\*/g, '^')
    .replace(/[.*×⋅∙•]/g, '·')
    .replace(/ per /g, '/')
    .replace(/ ?([·/^]) ?/g, '$1')
    .replace(/\( /g, '(')
    .replace(/ \)/g, ')')
}

/** `ambiguous` is a product after a slash, as in `W/m·K`, which people read in two ways. */
export type GrammarFault = 'malformed' | 'ambiguous'

/** Splits a unit into its factors, without asking whether their symbols are known. */
export function readTerms(text: string): Term[] | GrammarFault {
  if (text.length > MAX_LENGTH) return 'malformed'
  const cursor = { rest: normaliseUnit(text) }
  if (cursor.rest === '1') return []
  const terms = readQuotient(cursor)
  if (typeof terms === 'string') return terms
  const inRange = terms.every(({ exponent }) => exponent !== 0 && Math.abs(exponent) <= MAX_EXPONENT)
  return cursor.rest === '' && inRange ? terms : 'malformed'
}

interface Cursor {
  rest: string
}

function take(cursor: Cursor, pattern: RegExp): RegExpExecArray | null {
  const match = pattern.exec(cursor.rest)
  if (match) cursor.rest = cursor.rest.slice(match[0].length)
  return match
}

function readQuotient(cursor: Cursor): Term[] | GrammarFault {
  const terms: Term[] = []
  let divided = take(cursor, /^1?\//) !== null
  for (;;) {
    const factor = readFactor(cursor)
    if (typeof factor === 'string') return factor
    // Hardly anyone means millikelvins by W/mK.
    if (divided && factor[0]?.symbol === 'mK') return 'ambiguous'
    terms.push(...(divided ? raised(factor, -1) : factor))
    if (take(cursor, /^\//)) divided = true
    else if (!take(cursor, PRODUCT_SIGN) && !SYMBOL.test(cursor.rest)) return terms
    else if (divided) return 'ambiguous'
  }
}

function readFactor(cursor: Cursor): Term[] | GrammarFault {
  if (take(cursor, /^\(/)) {
    const group = readQuotient(cursor)
    if (typeof group === 'string') return group
    return take(cursor, /^\)/) ? raised(group, readExponent(cursor)) : 'malformed'
  }
  const word = take(cursor, SYMBOL)?.[0]
  if (word === undefined) return 'malformed'
  const exponent = readExponent(cursor)
  const joined = JOINED_SYMBOLS.get(word)
  if (!joined) return [{ symbol: word, exponent }]
  return [
    { symbol: joined[0], exponent: 1 },
    { symbol: joined[1], exponent },
  ]
}

function readExponent(cursor: Cursor): number {
  // A bare 1 is no power: 5'1" and 1m1 are not units.
  const match = /^1(?!\d)/.test(cursor.rest) ? null : take(cursor, EXPONENT)
  return match ? Number(match[1] ?? match[2]) : 1
}

function raised(terms: Term[], power: number): Term[] {
  return terms.map(({ symbol, exponent }) => ({ symbol, exponent: exponent * power }))
}
