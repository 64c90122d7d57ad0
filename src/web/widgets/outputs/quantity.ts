import { useReducer } from 'react'
import type { NumberType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { convert } from '../../../model/units/convert'
import { readableQuantity } from '../../../model/units/display'
import { isNonFinite } from '../../../model/units/numeral'
import type { Value } from '../../../model/values/value'
import { exactText } from '../inputs/number-draft'

export function isNumber(value: Value): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || isNonFinite(value)
}

/** Writes a port's numbers in one unit. */
export interface Scale {
  unit: string | null
  readable(value: Value): string
  exact(value: Value): string
}

export function scaleOf(type: NumberType, unit: string | null): Scale {
  const from = unitOf(type)
  const inUnit = (value: Value): Value => {
    if (from === null || unit === null || unit === from || typeof value === 'string') return value
    try {
      return convert(Number(value), from, unit)
    } catch {
      return 'Out of range'
    }
  }
  return {
    unit,
    readable: (value) => readableQuantity(inUnit(value), { ...type, unit: unit ?? undefined }).number,
    exact: (value) => exactText(inUnit(value)),
  }
}

/** The unit in which the largest of these numbers reads well. */
export function readableUnit(values: Value[], type: NumberType): string | null {
  let largest = 0
  for (const value of values) {
    if (typeof value === 'number' && Math.abs(value) > Math.abs(largest)) largest = value
  }
  return readableQuantity(largest, type).unit
}

// Outlives the views, so that a unit chosen for one result holds for the next run too.
const chosenUnits = new Map<string, string>()

/** In the unit that the reader chose for this value, else in `readable`. */
export function useScale(
  label: string,
  type: NumberType,
  readable: string | null,
): [Scale, (unit: string) => void] {
  const [, redraw] = useReducer((count: number) => count + 1, 0)
  const key = `${type.name} ${unitOf(type)} ${label}`
  const choose = (unit: string): void => {
    chosenUnits.set(key, unit)
    redraw()
  }
  return [scaleOf(type, chosenUnits.get(key) ?? readable), choose]
}
