import type { NumberType } from '../../../../model/types/port-type'
import { toFiniteDouble } from '../../../../model/units/convert'
import { add, fromDecimal, multiply } from '../../../../model/units/rational'

/** `from + count × step`, worked out in decimals so that three steps of 0.1 are 0.3. */
export function stepped(from: number, count: number, step: number): number {
  const exact = (value: number): ReturnType<typeof fromDecimal> => fromDecimal(String(value))
  return toFiniteDouble(add(exact(from), multiply(exact(count), exact(step)))) ?? from
}

/** For a slider without a step. Between whole numbers, a tool may well expect whole numbers. */
export function usualStep(min: number, max: number, type: NumberType): number {
  const isWhole = Number.isInteger(min) && Number.isInteger(max) && max - min > 2
  if (isWhole || type.name === 'Integer' || max === min) return 1
  return Number(`1e${Math.floor(Math.log10(max - min)) - 2}`)
}
