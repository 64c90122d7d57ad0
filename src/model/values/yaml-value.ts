import type { PortType } from '../types/port-type'
import { childType } from '../types/walk-type'
import type { YamlNode, YamlScalar } from '../yaml'
import type { Value } from './value'

const FLAGS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
])

/** The boolean that a word is in YAML 1.1, which Python's readers follow. */
export function flagOf(text: string): boolean | undefined {
  return FLAGS.get(text.toLowerCase())
}

/** Reads unquoted YAML as its port needs it: `8.80` and `0070` stay as written on a text port. */
export function valueFor(node: YamlNode, type: PortType | undefined): Value {
  if (node.kind === 'scalar') return scalarFor(node, type)
  if (node.kind === 'list') return node.items.map((item) => valueFor(item, childType(type, '')))
  const entries = [...node.entries.values()]
  return Object.fromEntries(entries.map(({ key, node }) => [key, valueFor(node, childType(type, key))]))
}

function scalarFor({ value, text }: YamlScalar, type: PortType | undefined): Value {
  if (value === null) return null
  if (type?.kind === 'string') return text
  if (type?.kind === 'boolean') return flagOf(text) ?? value
  if (type?.kind !== 'literal' || type.members.some((member) => member === value)) return value
  return type.members.includes(text) ? text : value
}
