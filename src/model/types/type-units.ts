import { fail, type Problem, type Result, succeed } from '../result'
import { didYouMean } from '../suggest'
import { canConvert } from '../units/convert'
import { parseUnit } from '../units/parse-unit'
import { bareUnit, isPhysical, PHYSICAL_NAMES, QUANTITIES } from '../units/quantities'
import { adviceOn, describeUnit, whyUnreadable } from '../units/unit-advice'
import { unitNamedBy } from '../units/unit-hints'
import { quote } from '../wording'
import { namedType, VECTOR_ITEMS } from './catalog'
import { formatType } from './format-type'
import type { NumberType, PhysicalName, Port, PortType } from './port-type'
import { leavesOf, mapNumbers } from './walk-type'

const PACKAGE_UNIT_KEYS = new Map<string, PhysicalName>([
  ...PHYSICAL_NAMES.map((name) => [name, name] as const),
  ['Force3', VECTOR_ITEMS.Force3],
  ['Moment3', VECTOR_ITEMS.Moment3],
])

/** How tables say that a number has no unit. */
const DIMENSIONLESS_MARKS = new Set(['-', '1'])

function numbersOf(type: PortType): NumberType[] {
  return leavesOf(type).filter((leaf) => leaf.kind === 'number')
}

function suits(unit: string, name: string): boolean {
  return isPhysical(name) && canConvert(unit, QUANTITIES[name].si)
}

function whyUnsuited(unit: string, name: PhysicalName): string {
  const { si } = QUANTITIES[name]
  const advice = adviceOn(unit, si) || ` Use a unit such as ${si}.`
  if (!parseUnit(unit)) return `${whyUnreadable(unit)}.${advice}`
  const measured = describeUnit(unit)
  return `${unit} is not a unit of ${name}${measured ? `: it measures ${measured}` : ''}.${advice}`
}

/**
 * Puts the units that an author stated on the numbers within a type: the port's own `unit` first, then
 * the package's entry for each type. A faulty entry is skipped here; `checkPackageUnits` reports it.
 */
export function applyUnits(
  type: PortType,
  { unit, packageUnits = {} }: { unit?: string; packageUnits?: Record<string, string> },
): Result<PortType> {
  const withPackageUnits = mapNumbers(type, (number, { vector }) => {
    const stated = ((vector && packageUnits[vector]) || packageUnits[number.name])?.trim()
    return number.unit === undefined && stated && suits(stated, number.name)
      ? { ...number, unit: stated }
      : number
  })
  return unit === undefined ? succeed(withPackageUnits) : applyPortUnit(withPackageUnits, unit.trim())
}

function applyPortUnit(type: PortType, unit: string): Result<PortType> {
  if (unit === '') return fail('', 'The unit is empty. State one, or leave it out.')
  if (DIMENSIONLESS_MARKS.has(unit) && !numbersOf(type).some(({ name }) => isPhysical(name)))
    return succeed(type)
  let reached = false
  const applied = mapNumbers(type, (number, { fields }) => {
    // A plain number in a struct is as likely a ratio or a count, so the port's unit passes it by.
    if (isPhysical(number.name) ? !suits(unit, number.name) : fields.length > 0) return number
    reached = true
    return { ...number, unit }
  })
  if (!reached) return fail('', whyUnreached(type, unit))
  // An unknown unit on a plain number is a label (dB, T), unless it looks like a slip for a known one.
  const advice = parseUnit(unit) || unit.length === 1 ? '' : adviceOn(unit)
  return advice ? fail('', `${whyUnreadable(unit)}.${advice}`) : succeed(applied)
}

function whyUnreached(type: PortType, unit: string): string {
  const numbers = numbersOf(type)
  if (numbers.length === 0)
    return `${formatType(type)} holds no quantity, so it cannot have the unit ${unit}.`
  const [only, ...others] = new Set(numbers.map(({ name }) => name).filter(isPhysical))
  if (only && others.length === 0) return whyUnsuited(unit, only)
  if (!parseUnit(unit)) return `${whyUnreadable(unit)}.${adviceOn(unit)}`
  return `No field of ${formatType(type)} has a physical type that ${unit} measures.`
}

/** Checks a package's `units` block. A problem's path is the key of its entry. */
export function checkPackageUnits(units: Record<string, string>): Problem[] {
  return Object.entries(units).flatMap(([key, unit]) => {
    const name = PACKAGE_UNIT_KEYS.get(key)
    if (name) return suits(unit.trim(), name) ? [] : [{ path: key, message: whyUnsuited(unit, name) }]
    const message = namedType(key)
      ? `${key} has no single dimension, so each ${key} port states its unit itself.`
      : `${quote(key)} is not a physical type.${didYouMean(key, PACKAGE_UNIT_KEYS.keys())}`
    return [{ path: key, message }]
  })
}

/** The unit of every bare number in a value of this type. Null when none, mixed or in doubt. */
export function unitOf(type: PortType): string | null {
  const [only = null, ...others] = new Set(numbersOf(type).map(bareUnit))
  return others.length === 0 ? only : null
}

export interface UnitDoubt {
  /** The port's name, then the struct fields that lead to the number. */
  path: string
  typeName: string
  unit: string
}

/** Marks the numbers that are in SI by default although a name or description speaks of another unit. */
export function flagSuspectedUnits(port: Port): { port: Port; doubts: UnitDoubt[] } {
  const doubts: UnitDoubt[] = []
  const type = mapNumbers(port.type, (number, { fields }) => {
    const { name } = number
    if (number.unit !== undefined || !isPhysical(name)) return number
    const chain = [port, ...fields]
    const nearest = chain.map((holder) => unitNamedBy(holder, name)).findLast(Boolean)
    if (!nearest || nearest.isSi) return number
    doubts.push({ path: chain.map((holder) => holder.name).join('.'), typeName: name, unit: nearest.unit })
    return { ...number, suspectedUnit: nearest.unit }
  })
  return { port: doubts.length > 0 ? { ...port, type } : port, doubts }
}
