import type { Port } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'

/** An empty list is sent as such, unless the input is optional and has no default that would take its place. */
export function listOrNothing(items: Value[], port: Port): Value[] | undefined {
  return items.length > 0 || port.required || port.default !== undefined ? items : undefined
}
