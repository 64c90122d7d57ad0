import type { NumberType } from '../types/port-type'
import { doubleHolding, integerSpelledBy, integerValue } from '../units/exact-integer'
import { isNonFinite } from '../units/numeral'
import { bareUnit } from '../units/quantities'
import { describeNumberType, readNumber, whyNotADouble } from '../units/read-number'
import { excerpt } from '../wording'
import type { Value } from './value'
import type { Walk } from './walk'

export function checkNumber(value: unknown, type: NumberType, walk: Walk): Value {
  const number = toNumber(value, type, walk)
  if (number === null || walk.direction === 'output') return number
  const broken = brokenBound(typeof number === 'bigint' ? number : Number(number), type)
  if (broken === undefined) return number
  const unit = bareUnit(type)
  const suffix = unit === null ? '' : ` ${unit}`
  const converted = `${excerpt(String(number))}${number === 'NaN' ? '' : suffix}`
  const written = typeof value === 'string' ? excerpt(value.trim()) : converted
  const shown = written === converted || written === String(number) ? converted : `${written} (${converted})`
  return walk.report(`must be ${broken}${suffix}, but got ${shown}.`)
}

function toNumber(value: unknown, type: NumberType, walk: Walk): Value {
  if (typeof value === 'number') {
    if (type.name === 'Integer') return doubleToInteger(value, type, walk)
    return Number.isFinite(value) ? value : String(value)
  }
  if (typeof value === 'bigint') {
    if (type.name === 'Integer' || type.name === 'Numeric' || walk.direction === 'output')
      return integerValue(value)
    return (
      doubleHolding(value) ?? walk.report(`needs ${describeNumberType(type)}, but ${whyNotADouble(value)}.`)
    )
  }
  if (isNonFinite(value) && type.name !== 'Integer') return value
  if (typeof value !== 'string' || walk.direction === 'output') return walk.mismatch(value, type)
  const read = readNumber(value, type, walk.path)
  if (read.ok) return read.value
  for (const problem of read.problems) walk.add(problem)
  return null
}

function doubleToInteger(value: number, type: NumberType, walk: Walk): Value {
  // Adding zero turns -0, which is no integer in JSON, into 0.
  if (Number.isSafeInteger(value)) return value + 0
  if (!Number.isInteger(value)) return walk.mismatch(value, type)
  const advice = ' A number this large may have lost digits. Write it in full, with no point or exponent.'
  return integerSpelledBy(value) ?? walk.mismatch(value, type, advice)
}

// Each test is written so that NaN fails it.
function brokenBound(number: number | bigint, type: NumberType): string | undefined {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = type
  if (minimum !== undefined && !(number >= minimum)) return `at least ${minimum}`
  if (exclusiveMinimum !== undefined && !(number > exclusiveMinimum))
    return `greater than ${exclusiveMinimum}`
  if (maximum !== undefined && !(number <= maximum)) return `at most ${maximum}`
  if (exclusiveMaximum !== undefined && !(number < exclusiveMaximum)) return `less than ${exclusiveMaximum}`
  return undefined
}
