import type { Limits } from '../../model/limits'
import { type Result, succeed } from '../../model/result'
import type { Port, PortType } from '../../model/types/port-type'
import { childType } from '../../model/types/walk-type'
import type { Value } from '../../model/values/value'
import { readYaml, type YamlNode } from '../../model/yaml'

/** `grade: 8.8` and `part: 0070` stay as written where the port takes text. */
function valueFor(node: YamlNode, type: PortType | undefined): Value {
  if (node.kind === 'list') return node.items.map((item) => valueFor(item, childType(type, '')))
  if (node.kind === 'map') {
    const entries = [...node.entries.values()]
    return Object.fromEntries(entries.map(({ key, node }) => [key, valueFor(node, childType(type, key))]))
  }
  const takesText = type?.kind === 'string' || (type?.kind === 'literal' && type.members.includes(node.text))
  return takesText && node.value !== null ? node.text : node.value
}

export function readYamlInputs(text: string, ports: Port[], limits: Limits): Result<Value> {
  const { root, problems } = readYaml(text, limits)
  if (root && problems.length === 0) return succeed(valueFor(root, { kind: 'struct', fields: ports }))
  return {
    ok: false,
    problems: problems.map(({ line, message }) => ({ path: '', message: `Line ${line}: ${message}` })),
  }
}
