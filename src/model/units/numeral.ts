import { quote } from '../wording'
import { add, fromDecimal, multiply, type Rational, ratio } from './rational'

export type NonFinite = 'Infinity' | '-Infinity' | 'NaN'

export function isNonFinite(value: unknown): value is NonFinite {
  return value === 'Infinity' || value === '-Infinity' || value === 'NaN'
}

/** A number as written, and the text after it. */
export interface Numeral {
  amount: Rational | NonFinite
  /** Written with neither a decimal mark nor an exponent, so every digit is meant. */
  whole: boolean
  unit: string
}

/** A clause that follows "but", on why the text is no number. */
export interface NumeralFault {
  fault: string
}

const MAX_LENGTH = 1000
const MAX_EXPONENT = 2000

const NON_FINITE = /^([-+]?Infinity|NaN)(?: (.+))?$/
const FRACTION = /^([-+]?)(?:(\d+)[ -])?(\d+)\/(\d*[1-9]\d*) ?([\p{L}"″°].*)$/u
const DECIMAL = /^([-+]?)([.,]?\d(?:[\d.,]| (?=\d{3}(?!\d)))*)(?:[eE]([-+]?\d+))? ?(.*)$/

/** Each way to write digits: how thousands are grouped, and which sign is the decimal mark. */
const NOTATIONS = [
  /^(\d*)(?:\.(\d*))?$/,
  /^(\d*),(\d+)$/,
  /^([1-9]\d{0,2}(?: \d{3})+)(?:[.,](\d+))?$/,
  /^([1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d+))?$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d+))?$/,
]
const COMMA_OF_TWO_MEANINGS = /^[1-9]\d{0,2},\d{3}$/

/** Splits text such as `12,5 mm` into its exact number and its unit. */
export function readNumeral(written: string): Numeral | NumeralFault {
  if (written.length > MAX_LENGTH) {
    return { fault: `${quote(written)} is longer than the ${MAX_LENGTH} characters that a number may have` }
  }
  const text = written.trim().replace(/\s+/g, ' ').replace(/[−–]/g, '-')
  return readNonFinite(text) ?? readFraction(text) ?? readDecimal(text) ?? notANumber(text)
}

function notANumber(text: string): NumeralFault {
  return { fault: text === '' ? 'the text is empty' : `${quote(text)} is not a number` }
}

function readNonFinite(text: string): Numeral | undefined {
  const [, word, unit = ''] = NON_FINITE.exec(text) ?? []
  const amount = word?.replace('+', '')
  return isNonFinite(amount) ? { amount, whole: false, unit } : undefined
}

/** `3/8 in` and `1 1/2 in`. Without a unit, `3/8` is as likely a date or a thread. */
function readFraction(text: string): Numeral | undefined {
  const match = FRACTION.exec(text)
  if (!match) return undefined
  const [, sign, whole = '0', top = '', bottom = '', unit = ''] = match
  if (whole !== '0' && BigInt(top) >= BigInt(bottom)) return undefined
  const size = add(ratio(BigInt(whole)), ratio(BigInt(top), BigInt(bottom)))
  return { amount: multiply(size, ratio(sign === '-' ? -1n : 1n)), whole: false, unit }
}

function readDecimal(text: string): Numeral | NumeralFault | undefined {
  const match = DECIMAL.exec(text)
  if (!match) return undefined
  const [, sign = '', digits = '', exponent, unit = ''] = match
  if (/^(?!1\/\D)[\d.,+-]|^\/\d/.test(unit)) return undefined
  if (COMMA_OF_TWO_MEANINGS.test(digits)) {
    const [decimal, grouped] = ['.', ''].map((mark) => text.replace(',', mark))
    return { fault: `${text} could mean ${decimal} or ${grouped}. Write one of those` }
  }
  if (Math.abs(Number(exponent)) > MAX_EXPONENT)
    return { fault: `${quote(text)} is beyond the range of numbers` }
  for (const notation of NOTATIONS) {
    const [, groups, fraction] = notation.exec(digits) ?? []
    if (groups === undefined) continue
    const amount = fromDecimal(`${sign}0${groups.replace(/\D/g, '')}.${fraction ?? ''}e${exponent ?? 0}`)
    return { amount, whole: fraction === undefined && exponent === undefined, unit }
  }
  return undefined
}
