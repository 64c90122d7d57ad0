import type { NumberType, PortType } from '../types/port-type'
import { childType } from '../types/walk-type'
import { isRecord, type Value } from '../values/value'
import { canConvert, findConversion, toFiniteDouble } from './convert'
import { isNonFinite } from './numeral'
import { bareUnit, isPhysical, PHYSICAL_NAMES, QUANTITIES } from './quantities'
import { fromDecimal } from './rational'
import { normaliseUnit } from './unit-grammar'

const SIGNIFICANT_DIGITS = 4
const SHOWN_ITEMS = 12
const FLOAT: NumberType = { kind: 'number', name: 'Float' }

/** Choices for what the catalog has no type for. */
const OTHER_CHOICES = [
  ['mm⁴', 'cm⁴', 'm⁴', 'in⁴'],
  ['N/m', 'N/mm', 'kN/m', 'kN/mm', 'lbf/in', 'lbf/ft'],
  ['kg·m²', 'kg·mm²', 'lb·in²', 'lb·ft²'],
  ['kg/m', 'lb/ft'],
  ['m³/s', 'm³/h', 'L/s', 'L/min', 'gpm'],
  ['N·m/rad', 'N·m/°', 'kN·m/rad'],
  ['1/K', '1/°F'],
]

/** The units that a picker offers, the port's own among them. Empty when the port takes no unit. */
export function unitChoices(type: NumberType): string[] {
  const own = bareUnit(type)
  if (own === null) return []
  const families = isPhysical(type.name)
    ? [QUANTITIES[type.name].choices]
    : [...PHYSICAL_NAMES.map((name) => QUANTITIES[name].choices), ...OTHER_CHOICES]
  const fitting = families.map((family) => family.filter((unit) => canConvert(unit, own)))
  const spelling = (unit: string): string => normaliseUnit(unit).replaceAll('^', '')
  const isOwn = (unit: string): boolean => spelling(unit) === spelling(own)
  const choices = fitting.find((family) => family.some(isOwn))
  if (choices) return choices.map((unit) => (isOwn(unit) ? own : unit))
  return [own, ...(fitting.find((family) => family.length > 0) ?? [])]
}

/**
 * A number rounded for reading: in the unit that the author stated, else in one that suits its size.
 * @example readableQuantity(1.724e8, { kind: 'number', name: 'Stress' }) // 172.4 and MPa
 */
export function readableQuantity(value: Value, type: NumberType): { number: string; unit: string | null } {
  const unit = bareUnit(type)
  if (typeof value === 'bigint' || isNonFinite(value)) return { number: String(value), unit }
  if (typeof value !== 'number') return { number: readableValue(value, undefined), unit: null }
  // Four digits would hide the .15 of 293.15 K.
  const digits = type.name === 'Temperature' ? SIGNIFICANT_DIGITS + 1 : SIGNIFICANT_DIGITS
  if (unit !== null && type.unit === undefined && isPhysical(type.name) && Number.isFinite(value)) {
    const { shownIn, usual = unit } = QUANTITIES[type.name]
    const size = Math.abs(Number(value.toPrecision(digits)))
    const suited =
      size === 0 ? usual : (Object.entries(shownIn).findLast(([, from]) => size >= from)?.[0] ?? unit)
    const exact = findConversion(unit, suited)?.(fromDecimal(String(value)))
    const converted = exact && toFiniteDouble(exact)
    if (converted !== undefined) return { number: rounded(converted, digits), unit: suited }
  }
  const counts = (type.name === 'Integer' || type.name === 'Numeric') && Number.isSafeInteger(value)
  return { number: counts ? String(value) : rounded(value, digits), unit }
}

function rounded(value: number, digits: number): string {
  const near = Number(value.toPrecision(digits))
  const size = Math.abs(near)
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) {
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e')
  }
  // Digits before the point are all shown: zeros in their place would claim to be exact.
  return size >= 10 ** digits ? value.toFixed(0) : String(near)
}

type WriteNumber = (value: number, type: NumberType) => string

function readableNumber(value: Value, type: NumberType): string {
  const { number, unit } = readableQuantity(value, type)
  return unit === null ? number : `${number}${unit === '°' && !isNonFinite(value) ? '' : ' '}${unit}`
}

/** Any value on one line, with its units. Long lists are cut short, and numbers rounded unless `write` is given. */
export function readableValue(
  value: Value,
  type: PortType | undefined,
  write: WriteNumber = readableNumber,
): string {
  if (Array.isArray(value)) {
    return `[${firstOf(value, (item) => readableValue(item, childType(type, ''), write))}]`
  }
  if (isRecord(value)) {
    const entry = ([key, item]: [string, Value]): string =>
      `${oneLine(key)}: ${readableValue(item, childType(type, key), write)}`
    return `{${firstOf(Object.entries(value), entry)}}`
  }
  if (type?.kind === 'number') {
    if (typeof value === 'number') return write(value, type)
    if (typeof value === 'bigint' || isNonFinite(value)) return readableNumber(value, type)
  }
  if (typeof value === 'number' && type?.kind !== 'literal' && !Number.isSafeInteger(value)) {
    return write(value, FLOAT)
  }
  return oneLine(String(value))
}

function firstOf<T>(items: T[], show: (item: T) => string): string {
  const shown = items.slice(0, SHOWN_ITEMS).map(show).join(', ')
  return items.length > SHOWN_ITEMS ? `${shown}, … ${items.length - SHOWN_ITEMS} more` : shown
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
}
