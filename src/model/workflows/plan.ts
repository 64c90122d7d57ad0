import { DEFAULT_LIMITS, type Limits } from '../limits'
import type { Port } from '../types/port-type'
import { setOwn } from '../values/own-keys'
import type { Values } from '../values/value'
import { checkConstants, mayBeOmitted } from './constants'
import type { Graph, GraphEdge, GraphNode, InputNode, Lookup, WorkflowSignature } from './graph'
import { inputPort } from './input-port'
import { edgeName, judgeEdge } from './judge-edge'
import { portNamed } from './pick'
import type { Plan, PlanEdge, PlanNode } from './plan-types'
import { signatureOfNode, TypedGraph } from './ports'
import { withUses } from './uses'
import { countNodes } from './validate'

export type { Plan } from './plan-types'

/** Works out all that a run needs from a graph that `validateGraph` found valid. */
export function planOf(graph: Graph, lookup: Lookup, limits: Limits = DEFAULT_LIMITS): Plan {
  return planOfTyped(new TypedGraph(graph, lookup, limits), lookup)
}

function planOfTyped(typed: TypedGraph, lookup: Lookup): Plan {
  const inputs = typed.graph.nodes.filter((node) => node.node_kind === 'input')
  const defaults: Values = {}
  for (const { node_key, input_spec } of inputs) {
    if (input_spec.default !== undefined) setOwn(defaults, node_key, input_spec.default)
  }
  const nodes = typed
    .nodesInOrder()
    .flatMap((node) => (node.node_kind === 'input' ? [] : planNode(node, typed, lookup)))
  return {
    inputs: inputs.map((node) => inputPort(node, typed.valueType(node.node_key), isNeeded(node, typed))),
    defaults,
    nodes,
    outputs: outputsOf(nodes),
  }
}

/** A blank may pass an `if` or a `merge`, as what lies behind them may never run. */
function isNeeded({ node_key }: InputNode, typed: TypedGraph): boolean {
  return typed.edgesFrom(node_key).some(({ target_node_key, target_port }) => {
    const kind = typed.nodes.get(target_node_key)?.node_kind
    if (kind === 'if' || kind === 'merge') return target_port === 'condition'
    const port = portNamed(typed.ports.get(target_node_key)?.inputs ?? [], target_port)
    return port !== undefined && !mayBeOmitted(port)
  })
}

function planNode(node: Exclude<GraphNode, InputNode>, typed: TypedGraph, lookup: Lookup): PlanNode {
  const key = node.node_key
  const ports = typed.ports.get(key)
  if (!ports) throw new Error(`The version of "${key}" is not known.`)
  const common = {
    key,
    label: node.custom_label || key,
    ...ports,
    edges: typed.edgesInto(key).map((edge) => planEdge(edge, typed)),
    terminal: typed.edgesFrom(key).length === 0,
  }
  if (node.node_kind === 'if' || node.node_kind === 'merge') return { kind: node.node_kind, ...common }
  const call = {
    ...common,
    reference: signatureOfNode(node, lookup)?.reference ?? '',
    constants: checkConstants(node, ports.inputs).value,
  }
  if (node.node_kind === 'workflow') {
    return { kind: 'workflow', workflow_version_id: node.workflow_version_id, ...call }
  }
  const { function_version_id, retries = 0, for_each = [] } = node
  return { kind: 'function', function_version_id, ...call, retries, for_each }
}

function planEdge(edge: GraphEdge, typed: TypedGraph): PlanEdge {
  const [source, { flow }] = [typed.sourceOf(edge), judgeEdge(typed, edge)]
  if (!source || !flow?.allowed) throw new Error(`The edge ${edgeName(edge)} is not valid.`)
  const { type: _, ...taken } = source
  return { ...edge, ...taken, conversion: flow.conversion }
}

function outputsOf(nodes: PlanNode[]): Plan['outputs'] {
  const outputs = nodes
    .filter(({ terminal }) => terminal)
    .flatMap(({ key, outputs }) => outputs.map(({ name }) => ({ node: key, port: name })))
  // Keys may hold dots, so "a.b" with "c" and "a" with "b.c" would share a name.
  const taken = new Set<string>()
  return outputs.map((output) => {
    let name = `${output.node}.${output.port}`
    while (taken.has(name)) name += "'"
    taken.add(name)
    return { name, ...output }
  })
}

export interface VersionIdentity {
  workflowId: string
  versionId: string
  slug: string
  version: number
}

/** A valid graph as other workflows see it. */
export function signatureOfWorkflow(
  graph: Graph,
  lookup: Lookup,
  { workflowId, versionId, slug, version }: VersionIdentity,
  limits: Limits = DEFAULT_LIMITS,
): WorkflowSignature {
  const typed = new TypedGraph(graph, lookup, limits)
  const plan = planOfTyped(typed, lookup)
  const held = graph.nodes.flatMap((node) =>
    node.node_kind === 'workflow' ? (lookup.workflow(node.workflow_version_id)?.contains ?? []) : [],
  )
  return {
    id: versionId,
    name: slug,
    reference: `${slug}@${version}`,
    portsDeclared: true,
    inputs: plan.inputs.map((port) => ({ ...port, type: withUses(port.type, typed.uses.get(port.name)) })),
    outputs: plan.outputs.map(({ name, node, port }) => ({
      ...(portNamed(typed.ports.get(node)?.outputs ?? [], port) as Port),
      name,
    })),
    contains: [...new Set([workflowId, ...held])],
    nodeCount: countNodes(graph, lookup),
  }
}
