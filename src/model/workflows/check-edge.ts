import { listed, quote } from '../wording'
import type { Graph, GraphEdge, Lookup } from './graph'
import { edgeName, judgeEdge } from './judge-edge'
import { feedersOf, upstreamOf } from './order'
import { TypedGraph } from './ports'

export interface EdgeCheck {
  allowed: boolean
  reason: string
  /** Such as `mm → m`. */
  conversion: string | null
  /** Why its units cannot be checked. */
  warning: string | null
}

const refuse = (reason: string): EdgeCheck => ({ allowed: false, reason, conversion: null, warning: null })

function judge(typed: TypedGraph, edge: GraphEdge): EdgeCheck {
  const { faults, flow } = judgeEdge(typed, edge)
  if (faults.length > 0) return refuse(faults.map(({ reason }) => reason).join(' '))
  if (!flow) return refuse('The version at one end is not known.')
  const [conversion, warning] = [listed(flow.changes, 'and'), flow.warnings.join(' ')]
  return { allowed: true, reason: flow.reason, conversion: conversion || null, warning: warning || null }
}

/**
 * Judges any number of edges against one graph: those that it has, and those that might be drawn. A new
 * edge is taken to replace whatever feeds its target.
 */
export function edgeChecker(graph: Graph, lookup: Lookup): (edge: GraphEdge) => EdgeCheck {
  const typed = new TypedGraph(graph, lookup)
  const feeders = feedersOf(graph)
  let upstream = { of: '', keys: new Set<string>() }
  return (edge) => {
    const { source_node_key: from, target_node_key: to } = edge
    const present = typed.edgesInto(to).filter((other) => other.target_port === edge.target_port)
    if (present.some((other) => other.source_node_key === from && other.source_port === edge.source_port)) {
      return judge(typed, edge)
    }
    if (upstream.of !== from) upstream = { of: from, keys: upstreamOf(from, feeders) }
    if (upstream.keys.has(to)) {
      const why = from === to ? 'a node cannot feed itself' : `${quote(to)} already leads to ${quote(from)}`
      return refuse(`That would make a cycle: ${why}.`)
    }
    const target = typed.nodes.get(to)?.node_kind
    if (target === 'if' || target === 'merge') {
      const edges = [...graph.edges.filter((other) => !present.includes(other)), edge]
      return judgeRetyping(typed, new TypedGraph({ nodes: graph.nodes, edges }, lookup), edge)
    }
    return judge(typed, edge)
  }
}

/** An edge into an `if` or a `merge` gives it its type, which every edge behind it must still bear. */
function judgeRetyping(before: TypedGraph, after: TypedGraph, edge: GraphEdge): EdgeCheck {
  const own = judge(after, edge)
  if (!own.allowed) return own
  for (const other of after.graph.edges) {
    const [fault] = judgeEdge(after, other).faults
    if (fault && judgeEdge(before, other).faults.length === 0) {
      return refuse(`That would break ${edgeName(other)}: ${fault.reason}`)
    }
  }
  return own
}

export function checkEdge(graph: Graph, lookup: Lookup, edge: GraphEdge): EdgeCheck {
  return edgeChecker(graph, lookup)(edge)
}
