import { DEFAULT_LIMITS, type Limits } from '../limits'
import type { Port, PortType } from '../types/port-type'
import { commonType } from './common-type'
import { type Flow, flowBetween } from './flow'
import type { Graph, GraphEdge, GraphNode, Lookup, NodePorts, Signature } from './graph'
import { typeOfInput } from './input-port'
import { type Ordering, orderOf } from './order'
import { findSource, type Source, UNTYPED } from './pick'
import { withRowType } from './table-rows'
import { type Uses, usesOfInputs, withDoubts } from './uses'

export function signatureOfNode(node: GraphNode, lookup: Lookup): Signature | undefined {
  if (node.node_kind === 'function') return lookup.function(node.function_version_id)
  return node.node_kind === 'workflow' ? lookup.workflow(node.workflow_version_id) : undefined
}

const port = (name: string, type: PortType): Port => ({ name, type, required: true })

function asList({ default: _, defaultInCode: __, examples: ___, widget: ____, ...item }: Port): Port {
  return { ...item, type: { kind: 'list', item: item.type } }
}

/** A graph, valid or not, with the ports of its nodes worked out. */
export class TypedGraph {
  readonly nodes: Map<string, GraphNode>
  readonly ordering: Ordering
  /** A node whose version is unknown has none. */
  readonly ports = new Map<string, NodePorts>()
  /** What the numbers of each input node end up as. */
  readonly uses: Map<string, Uses>
  private readonly incoming: Map<string, GraphEdge[]>
  private readonly outgoing: Map<string, GraphEdge[]>

  constructor(
    readonly graph: Graph,
    private readonly lookup: Lookup,
    private readonly limits: Limits = DEFAULT_LIMITS,
  ) {
    this.nodes = new Map(graph.nodes.map((node) => [node.node_key, node]))
    this.ordering = orderOf(graph)
    this.incoming = Map.groupBy(graph.edges, (edge) => edge.target_node_key)
    this.outgoing = Map.groupBy(graph.edges, (edge) => edge.source_node_key)
    // Types flow forwards, and doubts about a unit backwards to the inputs, whose types they change.
    this.findPorts(new Map())
    this.uses = usesOfInputs(this)
    this.findPorts(this.uses)
  }

  /** Each after those that feed it. */
  nodesInOrder(): GraphNode[] {
    return this.ordering.order.flatMap((key) => this.nodes.get(key) ?? [])
  }

  edgesInto(key: string): GraphEdge[] {
    return this.incoming.get(key) ?? []
  }

  edgesFrom(key: string): GraphEdge[] {
    return this.outgoing.get(key) ?? []
  }

  sourceOf({ source_node_key, source_port }: GraphEdge): Source | undefined {
    const found = findSource(this.ports.get(source_node_key)?.outputs ?? [], source_port)
    return found.ok ? found.value : undefined
  }

  /** The type of the one output of an input or a merge. */
  valueType(key: string): PortType {
    return this.ports.get(key)?.outputs[0]?.type ?? UNTYPED
  }

  flowOf(edge: GraphEdge, source: PortType, target: PortType): Flow {
    const [from, to] = [edge.source_node_key, edge.target_node_key].map(
      (key) => this.nodes.get(key)?.node_kind,
    )
    if (from === 'function' || from === 'workflow') return flowBetween(source, target, 'absent')
    const goesOn = to === 'workflow' || (to !== 'function' && this.outgoing.has(edge.target_node_key))
    return flowBetween(source, target, goesOn ? 'kept' : 'read')
  }

  private findPorts(uses: Map<string, Uses>): void {
    for (const node of this.nodesInOrder()) {
      const ports = this.portsOf(node, uses.get(node.node_key))
      if (ports) this.ports.set(node.node_key, ports)
    }
  }

  private portsOf(node: GraphNode, uses: Uses | undefined): NodePorts | undefined {
    if (node.node_kind === 'input') {
      const stated = typeOfInput(node.input_spec, this.limits)
      return { inputs: [], outputs: [port('value', stated.ok ? withDoubts(stated.value, uses) : UNTYPED)] }
    }
    if (node.node_kind === 'if') {
      const type = this.typeInto(node, 'value')
      return {
        inputs: [port('condition', { kind: 'boolean' }), port('value', type)],
        outputs: [port('then', type), port('else', type)],
      }
    }
    if (node.node_kind === 'merge') {
      const type = commonType(this.typeInto(node, 'a'), this.typeInto(node, 'b'))
      return { inputs: [port('a', type), port('b', type)], outputs: [port('value', type)] }
    }
    const signature = signatureOfNode(node, this.lookup)
    if (!signature) return undefined
    const [inputs, outputs] = [signature.inputs, signature.outputs.map(withRowType)]
    const each = new Set(node.node_kind === 'function' ? node.for_each : [])
    if (each.size === 0) return { inputs, outputs }
    return {
      inputs: inputs.map((input) => (each.has(input.name) ? { ...asList(input), required: true } : input)),
      outputs: outputs.map(asList),
    }
  }

  private typeInto({ node_key }: GraphNode, name: string): PortType {
    const edge = this.edgesInto(node_key).find(({ target_port }) => target_port === name)
    return (edge && this.sourceOf(edge)?.type) ?? UNTYPED
  }
}
