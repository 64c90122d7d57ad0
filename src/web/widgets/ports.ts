import type { Port, PortType } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'
import { takesDataUrls } from '../../model/widgets/inputs/check-widget'
import { humanize } from '../ui/format'
import type { Place } from './widget'

export const AXES = ['x', 'y', 'z']

export function labelOf(port: Port): string {
  return port.label ?? humanize(port.name)
}

/** Leaving it empty is an error. */
export function isNeeded(port: Port): boolean {
  return port.required && port.default === undefined && !port.defaultInCode && !takesDataUrls(port)
}

/** A widget that a port names starts out holding the default, as a slider or a table could not show it otherwise. */
export function isPrefilled(port: Port): port is Port & { default: Value } {
  return port.widget !== undefined && port.default !== undefined && port.default !== null
}

/** An item of a list, vector or dict, as a port of its own. */
export function itemPort<T extends PortType>(type: T): Port & { type: T } {
  return { name: 'item', type, required: true }
}

export function itemPlace<T extends PortType>(path: string, index: number, type: T): Place<T> {
  return { port: itemPort(type), path: `${path}[${index}]` }
}

export function keyPath(path: string, key: string): string {
  return path ? `${path}.${key}` : key
}
