import { fail, type Result, succeed } from '../result'
import type { NumberType } from '../types/port-type'
import type { Value } from '../values/value'
import { excerpt, subjectOf, withArticle } from '../wording'
import { findConversion, toFiniteDouble } from './convert'
import { doubleHolding, integerValue } from './exact-integer'
import { type Numeral, type NumeralFault, readNumeral } from './numeral'
import { parseUnit } from './parse-unit'
import { bareUnit, isPhysical } from './quantities'
import { toInteger } from './rational'
import { adviceOn, describeUnit, whyUnreadable } from './unit-advice'

/** What a number port needs, as in "diameter needs a Length". */
export function describeNumberType({ name, unit }: NumberType): string {
  if (isPhysical(name)) return withArticle(name)
  return `${name === 'Integer' ? 'a whole number' : 'a number'}${unit === undefined ? '' : ` in ${unit}`}`
}

/**
 * Reads text, with or without a unit, as a number in the port's unit. Bounds are left to `checkValue`.
 * @example readNumber('12 mm', { kind: 'number', name: 'Length' }) // 0.012
 */
export function readNumber(text: string, type: NumberType, path = ''): Result<Value> {
  const numeral = readNumeral(text)
  const shown = excerpt(text.trim())
  const converted = 'fault' in numeral ? numeral : toPortUnit(numeral, type, shown)
  const value = 'fault' in converted ? converted : toValue(converted, type, shown)
  if (typeof value !== 'object') return succeed(value)
  const sentence = `${subjectOf(path)} needs ${describeNumberType(type)}, but ${value.fault}`
  return fail(path, /[.?]$/.test(sentence) ? sentence : `${sentence}.`)
}

function toPortUnit(numeral: Numeral, type: NumberType, shown: string): Numeral | NumeralFault {
  const { amount, unit } = numeral
  if (unit === '') return numeral
  const wanted = bareUnit(type)
  if (wanted === null) return { fault: whyNoUnitIsTaken(unit, type, shown) }
  const conversion = findConversion(unit, wanted)
  if (!conversion) return { fault: whyNotConverted(unit, wanted, shown) }
  return typeof amount === 'string' ? numeral : { amount: conversion(amount), whole: false, unit: wanted }
}

function whyNoUnitIsTaken(unit: string, type: NumberType, shown: string): string {
  if (type.suspectedUnit !== undefined) {
    return (
      `${shown} cannot be converted: the port's name or description suggests ${type.suspectedUnit}, and the ` +
      'package states no unit for it. Give a bare number, or state the unit in the package'
    )
  }
  if (!parseUnit(unit)) return `"${shown}" is not a number`
  return `${shown} has a unit and the port has none to convert it to. Give a bare number`
}

function whyNotConverted(unit: string, wanted: string, shown: string): string {
  const advice = adviceOn(unit, wanted)
  if (!parseUnit(unit)) return `${whyUnreadable(unit)}.${advice || ` Use a unit such as ${wanted}.`}`
  const measured = describeUnit(unit)
  const differs = measured !== undefined && measured !== describeUnit(wanted)
  return `${shown} ${differs ? `is ${measured}` : `cannot be converted to ${wanted}`}.${advice}`
}

function toValue(
  { amount, whole }: Numeral,
  { name }: NumberType,
  shown: string,
): number | bigint | string | NumeralFault {
  if (typeof amount === 'string') return name === 'Integer' ? { fault: `got ${shown}` } : amount
  const integer = whole || name === 'Integer' ? toInteger(amount) : undefined
  if (integer === undefined) {
    if (name === 'Integer') return { fault: `got ${shown}` }
    return toFiniteDouble(amount) ?? { fault: `${shown} is beyond the range of numbers` }
  }
  if (name === 'Integer' || name === 'Numeric') return integerValue(integer)
  return doubleHolding(integer) ?? { fault: whyNotADouble(integer) }
}

/** A clause on why a Float port does not take this integer. */
export function whyNotADouble(integer: bigint): string {
  const nearest = Number(integer)
  const shown = excerpt(String(integer))
  if (!Number.isFinite(nearest)) return `${shown} is beyond the range of numbers`
  return `${shown} has more digits than a Float holds. Write ${nearest.toExponential()} if that is close enough`
}
