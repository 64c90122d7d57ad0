import { Refusal } from '../refusal'
import { findConversion, toFiniteDouble } from '../units/convert'
import { integerValue } from '../units/exact-integer'
import { isNonFinite } from '../units/numeral'
import { bareUnit } from '../units/quantities'
import { fromDecimal, toInteger } from '../units/rational'
import { readNumber } from '../units/read-number'
import { getOwn, setOwn } from '../values/own-keys'
import { isRecord, type Value, type Values } from '../values/value'
import { excerpt } from '../wording'
import { edgeName } from './judge-edge'
import type { Conversion, PlanEdge } from './plan-types'
import { rowsOf } from './table-rows'

/**
 * What the target of an edge gets, given the value of the source's `edge.output`. Undefined is a blank: the
 * input is then omitted. Throws a `Refusal` for a number that the target's unit cannot hold, and for a table
 * that is not as declared.
 */
export function carry(value: Value | undefined, edge: PlanEdge): Value | undefined {
  const whole = edge.columns && value !== undefined ? rowsOf(value, edge.columns, edgeName(edge)) : value
  const picked = edge.pick.reduce(pickField, whole)
  return picked === undefined || edge.conversion === null ? picked : convert(picked, edge.conversion, edge)
}

function pickField(value: Value | undefined, field: string): Value | undefined {
  if (Array.isArray(value)) return value.map((item) => pickField(item, field) ?? null)
  return isRecord(value) ? getOwn(value, field) : undefined
}

function convert(value: Value, conversion: Conversion, edge: PlanEdge): Value {
  if (conversion.kind === 'number') return convertNumber(value, conversion, edge)
  if (conversion.kind === 'items' && Array.isArray(value)) {
    return value.map((item) => convert(item, conversion.item, edge))
  }
  if (!isRecord(value)) return value
  const converted: Values = { ...value }
  const parts =
    conversion.kind === 'fields'
      ? conversion.fields
      : Object.keys(value).map((key) => [key, conversion.item] as const)
  for (const [key, part] of parts) {
    const item = getOwn(value, key)
    if (item !== undefined) setOwn(converted, key, convert(item, part, edge))
  }
  return converted
}

function convertNumber(value: Value, conversion: Conversion & { kind: 'number' }, edge: PlanEdge): Value {
  const { from, to, keepsText } = conversion
  if (typeof value === 'string' && !isNonFinite(value)) {
    const direct = readNumber(value, to)
    if (direct.ok) return keepsText ? value : direct.value
    // Some units meet only by way of a third: rad/s and Hz both convert to rpm.
    const own = readNumber(value, from)
    if (own.ok) return convertNumber(own.value, conversion, edge)
    throw new Refusal('invalid', `${edgeName(edge)}: ${own.problems[0]?.message}`)
  }
  const [source, target] = [bareUnit(from) ?? '', bareUnit(to) ?? '']
  if (source === target || (typeof value !== 'number' && typeof value !== 'bigint')) return value
  const exact = findConversion(source, target)?.(fromDecimal(String(value)))
  const staysWhole = to.name === 'Integer' || (to.name === 'Numeric' && typeof value === 'bigint')
  const integer = exact && staysWhole ? toInteger(exact) : undefined
  if (integer !== undefined) return integerValue(integer)
  const double = exact && to.name !== 'Integer' ? toFiniteDouble(exact) : undefined
  if (double !== undefined) return double
  const why = to.name === 'Integer' ? 'is not a whole number' : 'is beyond the range of numbers'
  throw new Refusal('invalid', `${edgeName(edge)}: ${excerpt(String(value))} ${source} ${why} in ${target}.`)
}
