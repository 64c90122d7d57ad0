import type { Problem } from '../../model/result'
import type { PortType } from '../../model/types/port-type'
import { childType } from '../../model/types/walk-type'
import { bareUnit } from '../../model/units/quantities'
import { isRecord, type Value } from '../../model/values/value'

/** MCP's clients read JSON numbers as doubles, so an integer beyond 2^53 goes out as its digits in text. */
export function portable(value: Value): Value {
  if (typeof value === 'bigint') return value.toString()
  if (Array.isArray(value)) return value.map(portable)
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, portable(item)]))
}

function mayHaveLostDigits(value: number, type: PortType | undefined): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false
  const name = type?.kind === 'number' ? type.name : 'Numeric'
  if (name === 'Integer' || !Number.isFinite(value)) return true
  // Where integers and floats both may go, 6.022e23 is a float, and 19 digits were an integer.
  return name === 'Numeric' && Number(value.toPrecision(15)) !== value
}

/** The numbers in an argument that were rounded on their way here, by the client or the protocol's parser. */
export function roundedNumbers(value: Value, type: PortType | undefined, path: string): Problem[] {
  if (typeof value === 'number' && mayHaveLostDigits(value, type)) {
    const advice =
      type === undefined || type.kind === 'object'
        ? 'It has no number type, so text would stay text: the package must declare one.'
        : 'Give it as text, in quotes.'
    const message = `${path} is too large to arrive exactly as a JSON number. ${advice}`
    return [{ path, message }]
  }
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([key, item]) =>
    roundedNumbers(item, childType(type, key), Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`),
  )
}

/**
 * The unit of each number within a type, by the fields that lead to it.
 * @example unitsOf(torsor, 'load') // [['load.F', 'N'], ['load.M', 'N·m']]
 */
export function unitsOf(type: PortType, path: string): [path: string, unit: string][] {
  if (type.kind === 'struct')
    return type.fields.flatMap((field) => unitsOf(field.type, `${path}.${field.name}`))
  if ('item' in type) return unitsOf(type.item, path)
  const unit = type.kind === 'number' ? bareUnit(type) : null
  return unit === null ? [] : [[path, unit]]
}
