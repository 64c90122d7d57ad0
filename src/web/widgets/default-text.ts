import type { PortType } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import { readableQuantity, readableValue } from '../../model/units/display'
import type { Value } from '../../model/values/value'

/** A number leads with the picker's unit: "15 mm" beside a picker on m would invite 12 to mean 12 mm. */
export function defaultText(value: Value, type: PortType): string {
  const readable = readableValue(value, type)
  const unit = unitOf(type)
  if (type.kind !== 'number' || typeof value !== 'number' || readableQuantity(value, type).unit === unit) {
    return `Default: ${readable}`
  }
  const rounded = Number(value.toPrecision(4))
  const number = Math.abs(rounded) >= 1e6 ? rounded.toExponential().replace('+', '') : rounded
  return `Default: ${number} ${unit} (${readable})`
}
