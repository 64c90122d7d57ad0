import { fail, type Result, succeed } from '../result'
import { ScanError } from '../scanner'
import type { NumberType } from '../types/port-type'
import { findConversion } from '../units/convert'
import { readNumeral } from '../units/numeral'
import { bareUnit } from '../units/quantities'
import {
  add,
  areEqual,
  multiply,
  type Rational,
  ratio,
  subtract,
  toDouble,
  toInteger,
} from '../units/rational'
import { readNumber } from '../units/read-number'
import { readText } from '../values/read-argument'
import type { Value } from '../values/value'
import { quote } from '../wording'
import { type Place, pathOf } from './columns'

/** The values that one input takes. */
export interface Axis {
  count: number
  /** Of its bare numbers, where that is not the port's. */
  unit: string | null
  at(index: number): Value
}

const RANGE = /^(.+?)\.\.(?!\.)(.+):\s*(\d+)\s*$/s
const HOW = 'Write FROM..TO:COUNT, as in "8 mm..24 mm:9", or a list, as in "[8.8, 10.9]".'
const ANY_NUMBER: NumberType = { kind: 'number', name: 'Numeric' }

/**
 * Reads `8 mm..24 mm:9` or `[8.8, 10.9]`. Each point is worked out exactly and rounded once, so that the ends
 * are those written and the fourth of `0..1:11` is 0.3. A unit on one end, or after the name, is that of both.
 */
export function readRange(text: string, place: Place, unit: string | null = null): Result<Axis> {
  const path = pathOf(place)
  const refuse = (why: string): Result<never> => fail(path, `${path} cannot vary over ${quote(text)}: ${why}`)
  const { type } = place.port
  if (text.trim().startsWith('[')) {
    try {
      const items = readText(text, { kind: 'list', item: type }) as Value[]
      if (items.length === 0) return refuse('the list is empty.')
      return succeed({ count: items.length, unit, at: (index) => items[index] ?? null })
    } catch (error) {
      if (error instanceof ScanError) return refuse(`${error.message}.`)
      throw error
    }
  }
  const [, first, last, digits] = (text.length < 3000 && !text.includes('...') && RANGE.exec(text)) || []
  if (first === undefined || last === undefined) return refuse(`that is not a range. ${HOW}`)
  if (type.kind !== 'number' && type.kind !== 'object' && type.kind !== 'literal')
    return refuse('it is not a number. List its values, as in "[a, b]".')
  const axis = spread(
    [first.trim(), last.trim()],
    Number(digits),
    type.kind === 'number' ? type : ANY_NUMBER,
    unit,
    path,
  )
  return typeof axis === 'string' ? refuse(axis) : succeed(axis)
}

/** Gives a sentence on why, if there is no such range. */
function spread(
  written: [string, string],
  count: number,
  type: NumberType,
  named: string | null,
  path: string,
): Axis | string {
  const ends: { amount: Rational; unit: string }[] = []
  for (const text of written) {
    const numeral = readNumeral(text)
    if ('fault' in numeral) return `${numeral.fault}.`
    if (typeof numeral.amount === 'string') return `${text} is not a finite number.`
    ends.push({ amount: numeral.amount, unit: numeral.unit })
  }
  const unit = named ?? (ends[0]?.unit || ends[1]?.unit || null)
  const amounts: Rational[] = []
  for (const [at, end] of ends.entries()) {
    const read = readNumber(end.unit || !unit ? `${written[at]}` : `${written[at]} ${unit}`, type, path)
    if (!read.ok) return `${read.problems[0]?.message}`
    const conversion = findConversion(end.unit || (unit ?? ''), unit ?? '')
    if (!conversion) return 'give both ends in one unit.'
    amounts.push(conversion(end.amount))
  }
  const [from, to] = amounts as [Rational, Rational]
  if (count < (areEqual(from, to) ? 1 : 2))
    return 'COUNT is the number of values, with both ends, so at least 2.'
  if (!Number.isSafeInteger(count)) return 'COUNT is too large.'
  const step = multiply(subtract(to, from), ratio(1n, BigInt(Math.max(1, count - 1))))
  const exactly = (index: number): Rational => add(from, multiply(step, ratio(BigInt(index))))
  const toPort = findConversion(unit ?? '', unit === null ? '' : (bareUnit(type) ?? ''))
  if (type.name === 'Integer' && toPort && toInteger(toPort(exactly(1))) === undefined)
    return `it takes whole numbers, and the step is ${toDouble(step)}. Choose a COUNT that divides the range.`
  return {
    count,
    unit,
    at(index) {
      // An end in another unit may have no finite spelling in this one.
      const end = index === 0 ? 0 : index === count - 1 ? 1 : null
      if (end !== null && ends[end]?.unit && ends[end].unit !== unit) return written[end]
      const point = exactly(index)
      const double = toDouble(point)
      return type.name === 'Integer' && !Number.isSafeInteger(double) ? (toInteger(point) ?? double) : double
    },
  }
}

/** Row `index` of the grid that the axes make. The last axis changes fastest. */
export function gridRow(axes: Axis[], index: number): Value[] {
  let rest = index
  const take = ({ count, at }: Axis): Value => {
    const step = rest % count
    rest = (rest - step) / count
    return at(step)
  }
  return axes.toReversed().map(take).reverse()
}
