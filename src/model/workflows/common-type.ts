import { canConnect } from '../types/connect'
import type { NumberType, PortType } from '../types/port-type'
import { childType } from '../types/walk-type'
import { isPhysical } from '../units/quantities'
import { knownUnit, withoutConstraints } from './flow'
import { portNamed, UNTYPED } from './pick'

/**
 * The type that a `merge` of the two gives. Where they have nothing in common it keeps to `a`, so that the
 * edge into `b` is refused with the usual reason.
 */
export function commonType(a: PortType, b: PortType): PortType {
  if (a === UNTYPED || b === UNTYPED) return a === UNTYPED ? b : a
  if (a.kind === 'number' && b.kind === 'number') return commonNumber(a, b)
  if (a.kind === 'literal' && b.kind === 'literal') {
    return { kind: 'literal', members: [...new Set([...a.members, ...b.members])] }
  }
  if (a.kind === 'file' && b.kind === 'file') {
    const isAny = a.extensions.length === 0 || b.extensions.length === 0
    return { kind: 'file', extensions: isAny ? [] : [...new Set([...a.extensions, ...b.extensions])] }
  }
  if (a.kind === 'struct' && b.kind === 'struct') {
    const fields = a.fields.map((field) => ({
      ...field,
      type: commonType(field.type, portNamed(b.fields, field.name)?.type ?? field.type),
    }))
    return { ...a, fields }
  }
  if ((a.kind === 'vector' || a.kind === 'matrix') && b.kind === a.kind) {
    const item = commonNumber(a.item, b.item)
    return { ...(item.name === a.item.name ? a : b), item }
  }
  const [itemA, itemB] = [childType(a, ''), childType(b, '')]
  if (itemA && itemB && a.kind !== 'struct' && b.kind !== 'struct') {
    return { kind: a.kind === 'dict' ? 'dict' : 'list', item: commonType(itemA, itemB) }
  }
  return canConnect(a, b).allowed ? b : a
}

/** It keeps all that either side knows, or a Force could reach a Length by merging with a Float. */
function commonNumber(a: NumberType, b: NumberType): NumberType {
  const sides = [a, b]
  const widest = ['Numeric', 'Float'].flatMap((name) => sides.filter((side) => side.name === name))
  const { name } = sides.find((side) => isPhysical(side.name)) ?? widest[0] ?? a
  const doubted = sides.find((side) => side.suspectedUnit !== undefined)
  const measured = sides.filter(knownUnit)
  const { unit, suspectedUnit } =
    doubted ?? measured.find((side) => side.name === name) ?? measured[0] ?? (a.unit ? a : b)
  return withoutConstraints({ kind: 'number', name, unit, suspectedUnit })
}
