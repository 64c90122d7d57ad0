import type { Port, PortType } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { childType } from '../types/walk-type'
import { readNumeral } from '../units/numeral'
import { getOwn } from '../values/own-keys'
import { isRecord, type Value, type Values } from '../values/value'

const NO_UNIT = 'no unit'

/**
 * The unit in which each number that is written without one would be read, by its path. A schedule that follows
 * the newest version keeps this: `12` for a port in mm must not become 12 m with the next deploy.
 */
export function bareUnits(ports: Port[], given: Values): Record<string, string> {
  const units = new Map<string, string>()
  function visit(
    value: Value | undefined,
    type: PortType | undefined,
    path: string,
    shownUnit: unknown,
  ): void {
    if (value === undefined || value === null || type === undefined) return
    if (type.kind === 'number') {
      const unit = unitOf(type) ?? type.suspectedUnit ?? shownUnit
      if (!hasUnit(value)) units.set(path, typeof unit === 'string' && unit ? unit : NO_UNIT)
    } else if (Array.isArray(value)) {
      for (const item of value) visit(item, childType(type, ''), `${path}[]`, shownUnit)
    } else if (isRecord(value)) {
      for (const [key, item] of Object.entries(value))
        visit(item, childType(type, key), `${path}.${key}`, shownUnit)
    }
  }
  for (const { name, type, widget } of ports) visit(getOwn(given, name), type, name, widget?.options.unit)
  return Object.fromEntries(units)
}

function hasUnit(value: Value): boolean {
  const numeral = typeof value === 'string' ? readNumeral(value) : null
  return numeral !== null && 'unit' in numeral && numeral.unit !== ''
}

/** @example changedUnits({ d: 'mm' }, { d: 'm' }) // ['d had mm, and now has m'] */
export function changedUnits(before: Record<string, string>, now: Record<string, string>): string[] {
  return Object.entries(before).flatMap(([path, unit]) => {
    const current = getOwn(now, path) ?? unit
    return current === unit ? [] : `${path} had ${unit}, and now has ${current}`
  })
}
