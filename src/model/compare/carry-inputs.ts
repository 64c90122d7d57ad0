import { messageOf } from '../refusal'
import { type Problem, type Result, succeed } from '../result'
import type { Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { childType } from '../types/walk-type'
import { convert } from '../units/convert'
import { readNumeral } from '../units/numeral'
import { bareUnit } from '../units/quantities'
import { readNumber } from '../units/read-number'
import { isRecord, type Value, type Values } from '../values/value'
import { asTextWithUnit } from '../values/with-unit'

type MaybeType = PortType | undefined

/**
 * Inputs as they were typed for one version, for another. A bare number keeps its physical meaning: where the
 * port's unit has changed it gets its old unit, and where that cannot be done it is a problem.
 * @example carryInputs({ d: 12 }, [lengthInMm], [lengthInM]) // { d: '12 mm' }
 */
export function carryInputs(given: Values, from: Port[], to: Port[]): Result<Values> {
  // One for each port or field, however long its list.
  const problems = new Map<string, Problem>()

  function carry(value: Value, was: MaybeType, is: MaybeType, path: string): Value {
    if (Array.isArray(value))
      return value.map((item) => carry(item, childType(was, ''), childType(is, ''), path))
    if (isRecord(value)) {
      const entries = Object.entries(value).map(([key, item]) => {
        const within = was?.kind === 'dict' ? path : `${path}.${key}`
        return [key, carry(item, childType(was, key), childType(is, key), within)]
      })
      return Object.fromEntries(entries)
    }
    const number = bareNumber(value, was, is)
    if (number === null || meantUnit(was) === meantUnit(is)) return value
    const carried = inNewUnit(number, was, is)
    if (carried.ok) return carried.value
    const change = `${path} was a number ${inUnit(meantUnit(was))}, and this version takes one ${inUnit(meantUnit(is))}`
    const message = `${change}. ${carried.why} Run this version with the value that you mean.`
    problems.set(path, { path, message })
    return value
  }

  const carried = Object.entries(given).map(([name, value]) => {
    const [was, is] = [from, to].map((ports) => ports.find((port) => port.name === name))
    // A port that is gone is for the check of the inputs to refuse.
    return [name, is ? carry(value, typeOf(was), typeOf(is), name) : value]
  })
  return problems.size > 0
    ? { ok: false, problems: [...problems.values()] }
    : succeed(Object.fromEntries(carried))
}

/** A unit that only the widget shows, such as a currency, gives a number its meaning too. */
function typeOf(port: Port | undefined): MaybeType {
  const shown = port?.widget?.options.unit
  if (port?.type.kind !== 'number' || typeof shown !== 'string' || !shown || unitOf(port.type))
    return port?.type
  return { ...port.type, suspectedUnit: shown }
}

function bareNumber(value: Value, was: MaybeType, is: MaybeType): number | bigint | null {
  if (typeof value === 'number' || typeof value === 'bigint') return value
  const type = was?.kind === 'number' ? was : is
  if (typeof value !== 'string' || type?.kind !== 'number') return null
  const numeral = readNumeral(value)
  if (!('unit' in numeral) || numeral.unit !== '') return null
  const read = readNumber(value, type)
  return read.ok && (typeof read.value === 'number' || typeof read.value === 'bigint') ? read.value : null
}

function meantUnit(type: MaybeType): string | null {
  return type?.kind === 'number' ? (type.suspectedUnit ?? bareUnit(type)) : null
}

const inUnit = (unit: string | null): string => (unit === null ? 'with no unit' : `in ${unit}`)

function inNewUnit(
  number: number | bigint,
  was: MaybeType,
  is: MaybeType,
): { ok: true; value: Value } | { ok: false; why: string } {
  const [from, to] = [was, is].map((type) => (type?.kind === 'number' ? bareUnit(type) : null))
  if (!from || !to || is?.kind !== 'number') return { ok: false, why: 'So it could mean something else.' }
  if (typeof number === 'bigint') return { ok: true, value: `${number} ${from}` }
  try {
    return { ok: true, value: asTextWithUnit(number, from, is, convert(number, from, to)) }
  } catch (error) {
    return { ok: false, why: messageOf(error) }
  }
}
