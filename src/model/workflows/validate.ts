import { DEFAULT_LIMITS, type Limits } from '../limits'
import { describeType } from '../values/describe'
import { excerpt } from '../wording'
import { constantsOf, mayBeOmitted } from './constants'
import type { Graph, GraphNode, Lookup } from './graph'
import { edgeName, judgeEdge } from './judge-edge'
import { UNTYPED } from './pick'
import { TypedGraph } from './ports'
import { readGraph, tooManyNodes } from './read-graph'
import { addFinding, type GraphReport } from './report'
import { validateNode } from './validate-node'

/** Finds all that is wrong with a graph. It takes anything, and never throws. */
export function validateGraph(value: unknown, lookup: Lookup, limits: Limits = DEFAULT_LIMITS): GraphReport {
  const { graph, report, unreadKeys } = readGraph(value, limits)
  const typed = new TypedGraph(graph, lookup, limits)
  const count = countNodes(graph, lookup)
  if (count > limits.workflowNodes) {
    const reason = `${tooManyNodes(count, limits)} Those of the workflows that it holds count too.`
    addFinding(report, 'too_many_nodes', { reason })
  }
  for (const path of typed.ordering.cycles) {
    const reason = `${path.map(excerpt).join(' → ')} is a cycle. Remove one of its edges.`
    addFinding(report, 'cycles', { reason, node_key: path[0], path })
  }
  for (const node of graph.nodes) {
    validateNode(node, typed, { lookup, limits, report })
    validateFeeds(node, typed, report)
  }
  for (const edge of graph.edges) {
    if (unreadKeys.has(edge.source_node_key) || unreadKeys.has(edge.target_node_key)) continue
    const { faults, flow } = judgeEdge(typed, edge)
    const warnings = flow?.warnings.length
      ? [{ kind: 'warnings' as const, reason: flow.warnings.join(' ') }]
      : []
    for (const { kind, reason } of [...faults, ...warnings]) {
      addFinding(report, kind, { reason: `${edgeName(edge)}: ${reason}`, edge })
    }
  }
  return report
}

/** With those of nested workflows, which could otherwise multiply without bound. */
export function countNodes({ nodes }: Graph, lookup: Lookup): number {
  const within = (node: GraphNode): number =>
    (node.node_kind === 'workflow' && lookup.workflow(node.workflow_version_id)?.nodeCount) || 0
  return nodes.reduce((count, node) => count + 1 + within(node), 0)
}

/** Each input takes exactly one edge or constant. */
function validateFeeds(node: GraphNode, typed: TypedGraph, report: GraphReport): void {
  const { node_key } = node
  const fed = new Map(Object.keys(constantsOf(node)).map((name) => [name, 'a constant']))
  for (const edge of typed.edgesInto(node_key)) {
    const port = edge.target_port
    const earlier = fed.get(port)
    if (earlier === undefined) fed.set(port, `the edge from ${edge.source_node_key}.${edge.source_port}`)
    else {
      const reason = `${edgeName(edge)}: That input already has ${earlier}. Remove one of the two.`
      addFinding(report, 'duplicate_target_ports', { reason, node_key, port, edge })
    }
  }
  const takesConstants = node.node_kind === 'function' || node.node_kind === 'workflow'
  for (const input of typed.ports.get(node_key)?.inputs ?? []) {
    if (fed.has(input.name)) continue
    const wanted = input.type === UNTYPED ? 'a value' : describeType(input.type)
    const ways = takesConstants && input.type.kind !== 'file' ? 'an edge or a constant' : 'an edge'
    const orDefault = mayBeOmitted(input) ? ' A null constant leaves it to its default.' : ''
    const reason = `${node_key}.${input.name} needs ${wanted}. Give it ${ways}.${orDefault}`
    addFinding(report, 'unconnected_function_inputs', { reason, node_key, port: input.name })
  }
}
