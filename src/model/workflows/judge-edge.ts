import { excerpt, quote } from '../wording'
import type { Flow } from './flow'
import type { GraphEdge } from './graph'
import { adviceOnPorts, findSource, portNamed } from './pick'
import type { TypedGraph } from './ports'
import type { FindingKind } from './report'

export interface EdgeJudgement {
  faults: { kind: FindingKind; reason: string }[]
  /** Missing when an end is unknown. */
  flow?: Flow
}

/** @example edgeName(edge) // 'torque.torque → stress.torque' */
export function edgeName(edge: GraphEdge): string {
  const source = excerpt(`${edge.source_node_key}.${edge.source_port}`)
  return `${source} → ${excerpt(`${edge.target_node_key}.${edge.target_port}`)}`
}

/** Judges an edge by its two ends. An end on a node of an unknown version is left alone. */
export function judgeEdge(typed: TypedGraph, edge: GraphEdge): EdgeJudgement {
  const { source_node_key: from, target_node_key: to, target_port } = edge
  const faults: EdgeJudgement['faults'] = []
  for (const key of new Set([from, to])) {
    if (!typed.nodes.has(key))
      faults.push({ kind: 'unknown_nodes', reason: `There is no node ${quote(key)}.` })
  }
  const [outputs, inputs] = [typed.ports.get(from)?.outputs, typed.ports.get(to)?.inputs]
  const source = outputs && findSource(outputs, edge.source_port)
  for (const { message } of source?.ok === false ? source.problems : []) {
    faults.push({ kind: 'unknown_source_ports', reason: `${quote(from)} ${message}` })
  }
  const target = inputs && portNamed(inputs, target_port)
  if (inputs && !target) {
    const reason = `${quote(to)} has no input ${quote(target_port)}.${adviceOnPorts(target_port, inputs)}`
    faults.push({ kind: 'unknown_target_ports', reason })
  }
  if (!source?.ok || !target) return { faults }
  const flow = typed.flowOf(edge, source.value.type, target.type)
  if (!flow.allowed) faults.push({ kind: 'subtyping_violations', reason: flow.reason })
  return { faults, flow }
}
