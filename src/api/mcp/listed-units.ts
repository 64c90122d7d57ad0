import type { Problem } from '../../model/result'
import type { PortType } from '../../model/types/port-type'
import { childType, fieldNameOf } from '../../model/types/walk-type'
import { isSameUnit } from '../../model/units/convert'
import { readNumeral } from '../../model/units/numeral'
import { getOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import type { Target } from './catalogue'
import { unitsOf } from './values'

/**
 * The units that inputs have had in lists of tools. A deploy may change one, and an assistant that read the old
 * list goes on writing bare numbers in the old unit, even after its client has listed the tools again.
 */
export class ListedUnits {
  /** By the target's id and the path to the number. */
  private readonly units = new Map<string, Set<string>>()

  remember({ id, inputs }: Target): void {
    for (const [path, unit] of inputs.flatMap(({ type, name }) => unitsOf(type, name)))
      this.units.getOrInsertComputed(`${id} ${path}`, () => new Set()).add(unit)
  }

  /** The bare numbers among `values` that may be meant in another unit than their port now has. */
  doubts({ id, inputs }: Target, values: Values): Problem[] {
    return inputs.flatMap(({ name, type }) =>
      unitsOf(type, name).flatMap(([path, unit]) => {
        const old = [...(this.units.get(`${id} ${path}`) ?? [])].find((listed) => !isSameUnit(listed, unit))
        if (old === undefined || !hasBareNumber(getOwn(values, name) ?? null, type, name, path)) return []
        const message = `${path} was in ${old} when this tool was listed before, and is now in ${unit}. Give it as text with its unit, such as "2 ${old}".`
        return [{ path, message }]
      }),
    )
  }
}

function hasBareNumber(value: Value, type: PortType | undefined, path: string, wanted: string): boolean {
  if (typeof value === 'object') {
    return Object.entries(value ?? {}).some(([key, item]) => {
      const inner = type?.kind === 'struct' ? `${path}.${fieldNameOf(type, key)}` : path
      return hasBareNumber(item, childType(type, key), inner, wanted)
    })
  }
  const numeral = path === wanted && readNumeral(String(value))
  return numeral && 'unit' in numeral && numeral.unit === ''
}
