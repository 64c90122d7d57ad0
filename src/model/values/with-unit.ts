import type { NumberType, PortType } from '../types/port-type'
import { childType } from '../types/walk-type'
import { bareUnit } from '../units/quantities'
import { readNumber } from '../units/read-number'
import { isRecord, type Value } from './value'

/** `12 mm` for a number in `unit`, provided that a port of this type reads that as `meant`. Else `meant`. */
export function asTextWithUnit(value: Value, unit: string, type: NumberType, meant: Value): Value {
  const text = `${value} ${unit}`
  const read = readNumber(text, type)
  return read.ok && Object.is(read.value, meant) ? text : meant
}

/** The value with its numbers' units written out, so that it outlasts a change of the port's unit. */
export function withUnitsWritten(value: Value, type: PortType | undefined): Value {
  if (Array.isArray(value)) return value.map((item) => withUnitsWritten(item, childType(type, '')))
  if (isRecord(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, withUnitsWritten(item, childType(type, key))]),
    )
  }
  if (typeof value !== 'number' || type?.kind !== 'number') return value
  const unit = bareUnit(type)
  return unit === null ? value : asTextWithUnit(value, unit, type, value)
}
