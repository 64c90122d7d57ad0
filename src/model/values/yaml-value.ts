import type { PortType } from '../types/port-type'
import { childType } from '../types/walk-type'
import type { YamlNode } from '../yaml'
import type { Value } from './value'

/** `grade: 8.8` and `part: 0070` stay as written where the port takes text. */
export function valueFor(node: YamlNode, type: PortType | undefined): Value {
  if (node.kind === 'list') return node.items.map((item) => valueFor(item, childType(type, '')))
  if (node.kind === 'map') {
    const entries = [...node.entries.values()]
    return Object.fromEntries(entries.map(({ key, node }) => [key, valueFor(node, childType(type, key))]))
  }
  const takesText = type?.kind === 'string' || (type?.kind === 'literal' && type.members.includes(node.text))
  return takesText && node.value !== null ? node.text : node.value
}
