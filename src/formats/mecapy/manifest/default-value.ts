import type { PortType } from '../../../model/types/port-type'
import type { Value } from '../../../model/values/value'
import { type YamlNode, type YamlScalar, yamlValue } from '../../../model/yaml'
import { flagOf } from './field'

/** Reads unquoted YAML as its port needs it: `8.80` on a text port is the text "8.80". */
export function valueForType(node: YamlNode, type: PortType | undefined): Value {
  if (type === undefined) return yamlValue(node)
  if (node.kind === 'scalar') return scalarForType(node, type)
  const item = 'item' in type ? type.item : undefined
  if (node.kind === 'list') return node.items.map((child) => valueForType(child, item))
  const fields = new Map(type.kind === 'struct' ? type.fields.map((field) => [field.name, field.type]) : [])
  return Object.fromEntries(
    [...node.entries].map(([key, entry]) => [key, valueForType(entry.node, fields.get(key) ?? item)]),
  )
}

function scalarForType({ value, text }: YamlScalar, type: PortType): Value {
  if (value === null) return null
  if (type.kind === 'string') return text
  if (type.kind === 'boolean') return flagOf(text) ?? value
  if (type.kind !== 'literal' || type.members.some((member) => member === value)) return value
  return type.members.includes(text) ? text : value
}
