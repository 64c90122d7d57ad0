import { writeJson } from '../../../model/json'
import type { NumberType, Port, PortType } from '../../../model/types/port-type'
import { checkValue } from '../../../model/values/check-value'
import { failure, listed, type PortFinding, warning } from './findings'
import { walkPorts } from './walk-ports'

const CONSTRAINT = /^(minimum|maximum|exclusiveM..imum|m..Length|m..Items|pattern)$/
const CHOICE = String.raw`(?:[\p{L}\p{N}_ /,-]|\\[^\p{L}\p{N}]|\.(?=\d))+`
const GROUPED_CHOICES = new RegExp(String.raw`^\^?\((?:\?:)?(${CHOICE}(?:\|${CHOICE})+)\)\$?$`, 'u')
const BARE_CHOICES = new RegExp(String.raw`^(\^?${CHOICE}\$?(?:\|\^?${CHOICE}\$?)+)$`, 'u')

/** Reports constraints that no value, or not the default, can meet. Removes a default of the wrong type. */
export function checkConstraints(ports: Port[], findings: PortFinding[]): void {
  for (const { type, path, port } of walkPorts(ports)) {
    const conflict = conflictIn(type)
    if (conflict) {
      findings.push(
        failure('constraints_coherent', `No value of "${path}" can be ${conflict}. Correct a bound.`),
      )
    } else if (port) checkDefault(port, path, findings)
    const choices = type.kind === 'string' ? choicesIn(type.pattern ?? '') : undefined
    if (choices) {
      const message = `The pattern of "${path}" is a list of choices. Write Literal[${listed(choices)}] instead`
      findings.push(warning('constraints_coherent', `${message}, and the form offers them.`))
    }
  }
}

function conflictIn(type: PortType): string | undefined {
  if (type.kind === 'number') return boundsConflict(type)
  if (type.kind === 'string') return sizeConflict(type.minLength, type.maxLength, 'characters')
  return type.kind === 'list' ? sizeConflict(type.minItems, type.maxItems, 'items') : undefined
}

function sizeConflict(least = 0, most = Infinity, what = ''): string | undefined {
  return least > most ? `at least ${least} and at most ${most} ${what} long` : undefined
}

function boundsConflict(type: NumberType): string | undefined {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = type
  const [low, high] = [Math.max(minimum, exclusiveMinimum), Math.min(maximum, exclusiveMaximum)]
  const [openLow, openHigh] = [low === exclusiveMinimum, high === exclusiveMaximum]
  const range = `${openLow ? 'above' : 'at least'} ${low} and ${openHigh ? 'below' : 'at most'} ${high}`
  if (low > high || (low === high && (openLow || openHigh))) return range
  const first = openLow ? Math.floor(low) + 1 : Math.ceil(low)
  const last = openHigh ? Math.ceil(high) - 1 : Math.floor(high)
  return type.name === 'Integer' && first > last ? `a whole number ${range}` : undefined
}

function checkDefault(port: Port, path: string, findings: PortFinding[]): void {
  if (port.default === undefined) return
  const checked = checkValue(port.default, port.type, path)
  if (checked.ok) return
  const reasons = checked.problems.map(({ message }) => message).join(' ')
  const subject = `The default of "${path}", ${writeJson(port.default).slice(0, 80)},`
  if (checkValue(port.default, withoutConstraints(port.type), path).ok) {
    findings.push(failure('constraints_coherent', `${subject} breaks its own constraints: ${reasons}`))
    return
  }
  // Such as `size: float = "auto"`, which works in Python but cannot be offered in a form.
  findings.push(
    warning('constraints_coherent', `${subject} does not fit its type, so it is not offered: ${reasons}`),
  )
  delete port.default
  delete port.defaultInCode
}

function withoutConstraints(type: PortType): PortType {
  const bare = Object.fromEntries(Object.entries(type).filter(([key]) => !CONSTRAINT.test(key)))
  if ('item' in type) bare.item = withoutConstraints(type.item)
  if ('fields' in type)
    bare.fields = type.fields.map((field) => ({ ...field, type: withoutConstraints(field.type) }))
  return bare as PortType
}

function choicesIn(pattern: string): string[] | undefined {
  const choices = (GROUPED_CHOICES.exec(pattern) ?? BARE_CHOICES.exec(pattern))?.[1]
  return choices
    ?.split(/(?<!\\)\|/)
    .map((choice) => choice.replace(/^\^|(?<!\\)\$$/g, '').replace(/\\(.)/g, '$1'))
}
