import { canConnect } from '../types/connect'
import { formatType } from '../types/format-type'
import type { NumberType, PortType } from '../types/port-type'
import { childType, leavesOf } from '../types/walk-type'
import { canConvert } from '../units/convert'
import { parseUnit } from '../units/parse-unit'
import { bareUnit } from '../units/quantities'
import { excerpt, listed } from '../wording'
import { portNamed, UNTYPED } from './pick'
import type { Conversion } from './plan-types'

/** A number among a workflow's inputs that has no unit itself, but feeds ports that have. */
export interface UnitlessInput extends NumberType {
  takenAs?: NumberType[]
}

/** Whether one type may flow into another, and what becomes of its numbers. */
export interface Flow {
  allowed: boolean
  reason: string
  conversion: Conversion | null
  /** Such as `d: mm → m`. */
  changes: string[]
  warnings: string[]
}

/** What becomes of text such as `12 mm`, which only values from input nodes hold. */
export type TypedText = 'absent' | 'read' | 'kept'

/** A unit that can be converted. Any other (`dB`, `pcs`) is only a label. */
export function knownUnit(type: NumberType): string | null {
  const unit = bareUnit(type)
  return unit !== null && parseUnit(unit) ? unit : null
}

export function withoutConstraints({ name, unit, suspectedUnit }: NumberType): NumberType {
  return { kind: 'number', name, ...(unit && { unit }), ...(suspectedUnit && { suspectedUnit }) }
}

function refusedFlow(reason: string): Flow {
  return { allowed: false, reason, conversion: null, changes: [], warnings: [] }
}

/** The rule for types, then that for units, at every depth. */
export function flowBetween(source: PortType, target: PortType, text: TypedText): Flow {
  if (source === UNTYPED || target === UNTYPED) {
    return { ...refusedFlow('One end has no type yet.'), allowed: true }
  }
  const { allowed, reason } = canConnect(source, target)
  const units = new UnitWalk(text)
  if (!allowed) units.refusals.push(reason)
  else if (holdsFile(source) && !holdsFile(target)) units.refusals.push('A file connects only to a file.')
  const conversion = units.refusals.length === 0 ? units.walk(source, target, []) : null
  if (units.refusals.length === 0) {
    return { allowed, reason, conversion, changes: units.changes, warnings: units.warnings }
  }
  const [from, to] = [source, target].map((type) => excerpt(formatType(type)))
  return refusedFlow(`${from} does not connect to ${to}. ${units.refusals.join(' ')}`)
}

function holdsFile(type: PortType): boolean {
  return leavesOf(type).some(({ kind }) => kind === 'file')
}

const NO_UNIT: NumberType = { kind: 'number', name: 'Float' }

class UnitWalk {
  readonly refusals: string[] = []
  readonly changes: string[] = []
  readonly warnings: string[] = []

  constructor(private readonly text: TypedText) {}

  /** The types are known to connect, so they have one shape, or the target is Object. */
  walk(source: PortType, target: PortType, fields: string[]): Conversion | null {
    if (source.kind === 'number' || source.kind === 'literal') {
      const place = fields.length > 0 ? `${fields.join('.')}: ` : ''
      const from = source.kind === 'number' ? source : NO_UNIT
      return this.number(from, target.kind === 'number' ? target : NO_UNIT, place)
    }
    if (source.kind === 'struct') {
      const converted = source.fields.flatMap(({ name, type }): [string, Conversion][] => {
        const other = target.kind === 'struct' ? portNamed(target.fields, name)?.type : undefined
        const conversion = this.walk(type, other ?? target, [...fields, name])
        return conversion ? [[name, conversion]] : []
      })
      return converted.length > 0 ? { kind: 'fields', fields: converted } : null
    }
    const sourceItem = childType(source, '')
    const item = sourceItem && this.walk(sourceItem, childType(target, '') ?? target, fields)
    return item ? { kind: 'items', item } : null
  }

  private number(source: NumberType, declared: UnitlessInput, place: string): Conversion | null {
    const from = knownUnit(source)
    const target = from === null ? declared : this.reached(source, declared, place)
    const to = knownUnit(target)
    if (from === null || to === null) {
      const doubt = whyUnchecked(source, target)
      if (doubt) this.warnings.push(`${place}${doubt}, so the number passes untouched.`)
      const holdsText = this.text !== 'absent' && bareUnit(source) !== null
      return holdsText ? between(source, source, false) : null
    }
    if (!canConvert(from, to)) this.refusals.push(`${place}${from} cannot be converted to ${to}.`)
    if (from !== to) this.changes.push(`${place}${from} → ${to}`)
    if (from === to && this.text === 'absent') return null
    return between(source, target, this.text === 'kept' && target === declared)
  }

  /** Looks through a unitless input of a nested workflow, or a Force could reach a Length by way of it. */
  private reached(source: NumberType, declared: UnitlessInput, place: string): NumberType {
    const { takenAs = [] } = declared
    const [first = declared] = takenAs
    const usedAs = listed(
      takenAs.map((type) => `${type.name} in ${bareUnit(type)}`),
      'and',
    )
    if (takenAs.some((type) => bareUnit(type) !== bareUnit(first))) {
      this.refusals.push(
        `${place}The workflow uses that number as ${usedAs}. Give its input a type and unit.`,
      )
    } else if (takenAs.some((type) => !canConnect(source, type).allowed)) {
      this.refusals.push(`${place}The workflow uses that number as ${usedAs}.`)
    }
    return first
  }
}

function between(from: NumberType, to: NumberType, keepsText: boolean): Conversion {
  return { kind: 'number', from: withoutConstraints(from), to: withoutConstraints(to), keepsText }
}

function whyUnchecked(source: NumberType, target: NumberType): string | undefined {
  const [from, to] = [source, target].map((type) => {
    if (type.suspectedUnit !== undefined) return `has a unit in doubt (perhaps ${type.suspectedUnit})`
    const unit = bareUnit(type)
    if (unit === null) return 'has no unit'
    return parseUnit(unit) ? `is in ${unit}` : `has the unknown unit ${unit}`
  })
  if (from === to && source.suspectedUnit === undefined) return undefined
  return `The source ${from} and the target ${to}`
}
