import { typeExpression } from '../../../model/types/format-type'
import type { Port } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { mayBeOmitted } from '../../../model/workflows/constants'
import { flowBetween, knownUnit } from '../../../model/workflows/flow'
import type { Graph, GraphEdge, GraphNode, InputNode, InputSpec } from '../../../model/workflows/graph'
import { typeOfInput } from '../../../model/workflows/input-port'
import { toReadableText } from '../../widgets/inputs/number-draft'
import { labelOf } from '../../widgets/ports'
import { CARD_GAP, HEADER_HEIGHT, INPUT_WIDTH, ROW_HEIGHT } from '../canvas/geometry'
import { keyMaker } from './insert'

export const AT_ORIGIN = { position_x: 0, position_y: 0 }

/** From a node's left side to that of the inputs that are made for it. */
export const INPUT_OFFSET = INPUT_WIDTH + 72

/** An input node whose key is made from its label. */
export function inputNode(spec: InputSpec): InputNode {
  const words = (spec.label ?? '').toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['input']
  const node_key = [...words.join('_')].slice(0, 60).join('')
  return { node_key, node_kind: 'input', ...AT_ORIGIN, input_spec: spec }
}

/** An input node of the port's type and unit. */
export function inputFor(port: Port): InputNode {
  const bare: InputSpec = {
    label: labelOf(port),
    type_expr: typeExpression(port.type),
    description: port.description ?? null,
    required: !mayBeOmitted(port) && !port.defaultInCode,
  }
  const withUnit = { ...bare, unit: unitOf(port.type) }
  const spec = typeOfInput(withUnit).ok ? withUnit : bare
  return { ...inputNode({ ...spec, ...defaultFor(port, spec) }), node_key: port.name }
}

/** The port's default, unless its numbers would be read in another unit here. The function then gives it. */
function defaultFor({ default: value, type }: Port, spec: InputSpec): Pick<InputSpec, 'default'> {
  const own = typeOfInput(spec)
  if (value === undefined || value === null || !own.ok) return {}
  if (flowBetween(own.value, type, 'absent').conversion) return {}
  // With its unit, it stays the same quantity when the input's unit is changed.
  const isQuantity = type.kind === 'number' && typeof value === 'number' && knownUnit(type) !== null
  return { default: isQuantity ? toReadableText(value, type) : value }
}

/** `node`, then a wired input node for each of `ports`, stacked to its left. */
export function withInputs(node: GraphNode, ports: Port[]): Graph {
  const freshKey = keyMaker([node.node_key])
  const step = HEADER_HEIGHT + CARD_GAP
  const middleOfPorts = HEADER_HEIGHT + (ports.length * ROW_HEIGHT) / 2
  const top = node.position_y + middleOfPorts - (ports.length * step - CARD_GAP) / 2
  const nodes = [node]
  const edges: GraphEdge[] = []
  for (const [index, port] of ports.entries()) {
    const node_key = freshKey(port.name)
    nodes.push({
      ...inputFor(port),
      node_key,
      position_x: node.position_x - INPUT_OFFSET,
      position_y: top + index * step,
    })
    edges.push({
      source_node_key: node_key,
      source_port: 'value',
      target_node_key: node.node_key,
      target_port: port.name,
    })
  }
  return { nodes, edges }
}
