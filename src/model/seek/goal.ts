import { fail, type Result, succeed } from '../result'
import { didYouMean } from '../suggest'
import { type Place, pathOf } from '../sweeps/columns'
import { InputNames } from '../sweeps/headers'
import type { NumberType, Port, PortType } from '../types/port-type'
import { findConversion } from '../units/convert'
import { readNumeral } from '../units/numeral'
import { bareUnit } from '../units/quantities'
import { subtract, toDouble, ZERO } from '../units/rational'
import { readNumber } from '../units/read-number'
import { memberSpelled } from '../values/check-text'
import { listed, quote } from '../wording'

const RELATIONS = ['<', '<=', '=', '>=', '>'] as const
export type Relation = (typeof RELATIONS)[number]

export interface Goal {
  /** The way to the output. */
  keys: string[]
  relation: Relation
  /** A number is in `unit`. */
  target: number | boolean | string
  /** How far from the target still counts as equal. Null leaves it to the search. */
  tolerance: number | null
  /** The output's own. */
  unit: string | null
  /** The target's, as it was written. */
  shownUnit: string | null
  /** For people: `stress ≤ 200 MPa`. */
  text: string
}

type Aim = Pick<Goal, 'target'> & Partial<Goal>

const LONGEST_GOAL = 1000
const CONDITION = /^([^<>=]*)(?:(<=|>=|==?|<|>)(.*))?$/s
const HOW = 'Write it as "stress <= 200 MPa", as "gap = 2 mm", or as the name of a yes-or-no output.'
const refuse = (message: string): Result<never> => fail('goal', message)

/** Whether a goal can be about a value of this type. */
export const canAimAt = ({ kind }: PortType): boolean =>
  ['number', 'boolean', 'literal', 'string', 'object'].includes(kind)

/** Reads `stress <= 200 MPa`, `gap = 2 mm ± 0.01 mm`, `verdict = safe` or `passes`. */
export function readGoal(written: string, outputs: Port[]): Result<Goal> {
  const plain = written.replace('≤', '<=').replace('≥', '>=')
  const [, left = '', sign, right = 'true'] = (written.length <= LONGEST_GOAL && CONDITION.exec(plain)) || []
  const [name, value] = [left.trim(), right.trim()]
  if (name === '' || value === '' || name.endsWith('!') || /[<>=]/.test(value))
    return refuse(`${quote(written)} is not a goal. ${HOW}`)
  const names = new InputNames({ inputs: outputs, acceptsUnknownInputs: outputs.length === 0 })
  const found = names.find(name)
  if (!found) {
    const known = `The outputs are ${listed(names.all, 'and')}.`
    return refuse(`No output is named ${quote(name)}.${didYouMean(name, names.all)} ${known}`)
  }
  const { place } = found
  const path = pathOf(place)
  if (found.unit) return refuse(`Write the unit after the target, as in "${path} <= 1 ${found.unit}".`)
  const { type } = place.port
  if (!canAimAt(type))
    return refuse(`${path} is a ${type.kind}. A goal is about one number, word or yes-or-no.`)
  if (!sign && type.kind !== 'boolean' && type.kind !== 'object')
    return refuse(`${path} needs a target. ${HOW}`)
  const relation = RELATIONS.find((one) => one === sign) ?? '='
  const aim = isAboutNumbers(type, value)
    ? readAmount(value, relation, place)
    : readWord(value, relation, place)
  if (!aim.ok) return aim
  const text = `${path} ${relation.replace('<=', '≤').replace('>=', '≥')} ${value}`
  return succeed({
    keys: place.keys,
    relation,
    tolerance: null,
    unit: null,
    shownUnit: null,
    text,
    ...aim.value,
  })
}

function isAboutNumbers(type: PortType, value: string): boolean {
  if (type.kind === 'literal') return type.members.every((member) => typeof member === 'number')
  return type.kind === 'number' || (type.kind === 'object' && /^[-+−]?[.,]?\d/.test(value))
}

function readWord(word: string, relation: Relation, place: Place): Result<Aim> {
  const [path, { type }] = [pathOf(place), place.port]
  if (relation !== '=') return refuse(`${path} ${relation} ${word} does not compare two numbers. Use "=".`)
  if (type.kind === 'string') return succeed({ target: word })
  if (type.kind === 'literal') {
    const spelled = memberSpelled(word, type)
    const target = type.members.find((member) => member === spelled)
    const members = listed(type.members.map(String), 'or')
    return target === undefined ? refuse(`${path} is ${members}, never ${quote(word)}.`) : succeed({ target })
  }
  if (/^(?:true|false)$/i.test(word)) return succeed({ target: word.toLowerCase() === 'true' })
  return type.kind === 'boolean'
    ? refuse(`${path} is true or false, never ${quote(word)}.`)
    : succeed({ target: word })
}

function readAmount(text: string, relation: Relation, place: Place): Result<Aim> {
  const own: NumberType =
    place.port.type.kind === 'number' ? place.port.type : { kind: 'number', name: 'Float' }
  // A count may well be asked to stay under 2.5.
  const type: NumberType = own.name === 'Integer' || own.name === 'Numeric' ? { ...own, name: 'Float' } : own
  const [amount = '', ...margins] = text.split(/±|\+\/?-/)
  const target = readNumber(amount, type, `The target of ${pathOf(place)}`)
  if (!target.ok) return refuse(`${target.problems[0]?.message}`)
  if (typeof target.value !== 'number') return refuse(`The target ${quote(amount)} is not a finite number.`)
  const numeral = readNumeral(amount)
  const unit = bareUnit(type)
  const shownUnit = ('unit' in numeral && numeral.unit) || unit
  const aim = { target: target.value, unit, shownUnit }
  if (margins.length === 0) return succeed({ ...aim, tolerance: own.name === 'Integer' ? 0 : null })
  if (relation !== '=') return refuse(`A tolerance goes only with "=", and this goal has "${relation}".`)
  const tolerance = readTolerance(margins.join('±'), aim)
  if (tolerance !== undefined) return succeed({ ...aim, tolerance })
  const example = `± 0.1${shownUnit ? ` ${shownUnit}` : ''}`
  return refuse(
    `${quote(margins.join('±').trim())} is no tolerance for ${pathOf(place)}. Write one such as ${example}.`,
  )
}

/** It is a difference, so 1 °C of it is 1 K. Without a unit it has the target's. */
function readTolerance(
  text: string,
  { unit, shownUnit }: Pick<Goal, 'unit' | 'shownUnit'>,
): number | undefined {
  const numeral = readNumeral(text)
  if ('fault' in numeral || typeof numeral.amount === 'string') return undefined
  // For a plain number, "± 1 %" would be read as 0.01 and not as a share of the target.
  if (numeral.unit === '%' && shownUnit !== '%') return undefined
  const conversion = findConversion(numeral.unit || (shownUnit ?? ''), unit ?? '')
  const size = conversion && toDouble(subtract(conversion(numeral.amount), conversion(ZERO)))
  return size !== undefined && size >= 0 && Number.isFinite(size) ? size : undefined
}
