import type { Port, PortType } from '../../model/types/port-type'
import { getOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { humanize } from '../ui/format'
import { labelOf } from './ports'

export interface NamedValue {
  name: string
  label: string
  value: Value
  type?: PortType
  description?: string
  port?: Port
}

/** The values of these ports in their order, then any other keys. */
export function namedValues(values: Values, ports: Port[]): NamedValue[] {
  const declared = new Set(ports.map((port) => port.name))
  return [
    ...ports.flatMap((port) => {
      const value = getOwn(values, port.name)
      return value === undefined
        ? []
        : [
            {
              name: port.name,
              label: labelOf(port),
              value,
              type: port.type,
              description: port.description,
              port,
            },
          ]
    }),
    ...Object.entries(values)
      .filter(([name]) => !declared.has(name))
      .map(([name, value]) => ({ name, label: humanize(name), value })),
  ]
}
