import { writeJson } from '../../../model/json'
import type { Port } from '../../../model/types/port-type'
import { mapNumbers } from '../../../model/types/walk-type'
import { readNumeral } from '../../../model/units/numeral'
import { bareUnit } from '../../../model/units/quantities'
import type { Value } from '../../../model/values/value'
import { constantsOf } from '../../../model/workflows/constants'
import type { FunctionNode, Graph, GraphEdge, Signature, WorkflowNode } from '../../../model/workflows/graph'
import { edgeName } from '../../../model/workflows/judge-edge'
import { findSource, portNamed } from '../../../model/workflows/pick'
import { changeNode } from './edits'

export type PinnedNode = FunctionNode | WorkflowNode

export interface VersionChange {
  graph: Graph
  /** What had to go, each in words. */
  dropped: string[]
}

/** Pins a node to version `to`, without what feeds or leaves the ports that it lacks. */
export function changeVersion(
  graph: Graph,
  node: PinnedNode,
  from: Signature | undefined,
  to: Signature,
): VersionChange {
  const key = node.node_key
  const isGone = (edge: GraphEdge): boolean =>
    (edge.target_node_key === key && !portNamed(to.inputs, edge.target_port)) ||
    (edge.source_node_key === key && !findSource(to.outputs, edge.source_port).ok)
  const dropped = graph.edges.filter(isGone).map((edge) => `the edge ${edgeName(edge)}`)

  const kept = Object.entries(constantsOf(node)).filter(([name, value]) => {
    const [before, after] = [from && portNamed(from.inputs, name), portNamed(to.inputs, name)]
    if (!after) dropped.push(`the constant for ${name}`)
    else if (meansTheSame(value, before, after)) return true
    else dropped.push(`the constant for ${name}, whose unit ${before ? 'has' : 'may have'} changed`)
    return false
  })
  const constants = Object.fromEntries(kept)
  const changed: PinnedNode =
    node.node_kind === 'workflow'
      ? { ...node, workflow_version_id: to.id, constants }
      : {
          ...node,
          function_version_id: to.id,
          constants,
          for_each: node.for_each?.filter((name) => portNamed(to.inputs, name)),
        }
  if (node.node_kind === 'function') {
    for (const name of node.for_each ?? []) if (!portNamed(to.inputs, name)) dropped.push(`for each ${name}`)
  }
  const edges = graph.edges.filter((edge) => !isGone(edge))
  return { graph: changeNode({ ...graph, edges }, key, () => changed), dropped }
}

/** A bare 30 was 30 mm, and must not become 30 m. */
function meansTheSame(constant: Value, before: Port | undefined, after: Port): boolean {
  if (!holdsBareNumber(constant)) return true
  const now = unitsOf(after)
  if (!before) return now.values().every((unit) => unit === null)
  const was = unitsOf(before)
  return was.size === now.size && was.entries().every(([place, unit]) => now.get(place) === unit)
}

/** By the fields that lead to each number. */
function unitsOf({ type }: Port): Map<string, string | null> {
  const units = new Map<string, string | null>()
  mapNumbers(type, (number, { fields }) => {
    units.set(writeJson(fields.map(({ name }) => name)), number.suspectedUnit ?? bareUnit(number))
    return number
  })
  return units
}

function holdsBareNumber(value: Value): boolean {
  if (typeof value === 'string') {
    const numeral = readNumeral(value)
    return 'unit' in numeral && numeral.unit === ''
  }
  if (typeof value === 'object') return value !== null && Object.values(value).some(holdsBareNumber)
  return typeof value !== 'boolean'
}
