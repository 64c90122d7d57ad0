import type { Result } from '../result'
import { parseType } from './parse-type'
import { applyUnits } from './type-units'

export function valueIn<T>(result: Result<T>): T {
  if (!result.ok) throw new Error(result.problems.map(({ message }) => message).join('\n'))
  return result.value
}

export function messagesIn(result: Result<unknown>) {
  if (result.ok) throw new Error(`Expected a refusal, but got ${Bun.inspect(result.value)}`)
  return result.problems.map(({ message }) => message)
}

/** The type of an expression, with a port's unit and any constraints. */
export function typeOf(expression: unknown, { unit, ...constraints } = {}) {
  return { ...valueIn(applyUnits(valueIn(parseType(expression)), { unit })), ...constraints }
}

export function portOf(name: string, expression: unknown, { unit, ...rest } = {}) {
  return { name, type: typeOf(expression, { unit }), required: true, ...rest }
}
