import type { Port, PortType } from '../../../model/types/port-type'

export interface TypeNode {
  type: PortType
  path: string
  /** How many lists, dicts and structs lie around it. */
  depth: number
  /** Set where the node is the whole type of a port or field. */
  port?: Port
}

/** Every type in these ports, outermost first. */
export function* walkPorts(ports: Port[], parent = '', depth = 0): Generator<TypeNode> {
  for (const port of ports) {
    yield* walkType({ type: port.type, path: parent ? `${parent}.${port.name}` : port.name, depth, port })
  }
}

function* walkType(node: TypeNode): Generator<TypeNode> {
  yield node
  const { type, path, depth } = node
  if (type.kind === 'struct') yield* walkPorts(type.fields, path, depth + 1)
  else if ('item' in type) yield* walkType({ type: type.item, path: `${path}[]`, depth: depth + 1 })
}
