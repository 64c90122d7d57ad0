import type { NumberType, Port, PortType } from '../../model/types/port-type'
import { checkValue } from '../../model/values/check-value'
import type { Value, Values } from '../../model/values/value'
import { checkInputValue, sampleInput } from '../../model/widgets/inputs'
import { toReadableText } from '../widgets/inputs/number-draft'
import { isNeeded } from '../widgets/ports'

/** A value for each needed port that is no file: its first example, else one within its bounds. */
export function exampleInputs(ports: Port[]): Values {
  return Object.fromEntries(
    ports
      .filter((port) => isNeeded(port) && port.type.kind !== 'file')
      .map((port) => [port.name, withUnit(port.examples?.[0] ?? sampleFor(port), port.type)]),
  )
}

/** A file name for each needed file port. */
export function exampleFiles(ports: Port[]): [port: string, filename: string][] {
  return ports.flatMap((port) =>
    isNeeded(port) && port.type.kind === 'file'
      ? [[port.name, `${port.name}.${port.type.extensions[0] ?? 'dat'}`]]
      : [],
  )
}

function withUnit(value: Value, type: PortType): Value {
  if (type.kind !== 'number' || typeof value !== 'number') return value
  const text = toReadableText(value, type)
  return text.includes(' ') && checkValue(text, type, '').ok ? text : value
}

/** A date or a colour needs more than any text. */
function sampleFor(port: Port): Value {
  const sample = sampleOf(port.type)
  return port.widget && !checkInputValue(sample, port).ok ? sampleInput(port) : sample
}

function sampleOf(type: PortType): Value {
  const repeat = (item: PortType, length: number): Value[] =>
    Array.from({ length }, () => withUnit(sampleOf(item), item))
  switch (type.kind) {
    case 'number':
      return sampleNumber(type)
    case 'string':
      return 'text'.padEnd(Math.min(type.minLength ?? 0, 100), 'x').slice(0, type.maxLength)
    case 'boolean':
      return true
    case 'literal':
      return type.members[0] ?? null
    case 'vector':
      return repeat(type.item, 3)
    case 'matrix':
      return [repeat(type.item, 2), repeat(type.item, 2)]
    case 'list':
      return repeat(type.item, Math.min(Math.max(type.minItems ?? 0, 2), type.maxItems ?? 20, 20))
    case 'dict':
      return { name: sampleOf(type.item) }
    case 'struct':
      return exampleInputs(type.fields)
    case 'file':
    case 'object':
      return {}
  }
}

function sampleNumber(type: NumberType): number {
  const low = type.minimum ?? type.exclusiveMinimum ?? 0
  const high = type.maximum ?? type.exclusiveMaximum ?? 0
  const candidates = [1, low, Math.floor(low) + 1, high, Math.ceil(high) - 1, (low + high) / 2]
  return candidates.find((candidate) => checkValue(candidate, type, '').ok) ?? 1
}
