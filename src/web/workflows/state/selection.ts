import type { Graph, GraphEdge } from '../../../model/workflows/graph'

export interface Selection {
  /** By key. */
  nodes: ReadonlySet<string>
  /** By `edgeId`. */
  edges: ReadonlySet<string>
}

export function selectionOf(nodes: Iterable<string> = [], edges: Iterable<string> = []): Selection {
  return { nodes: new Set(nodes), edges: new Set(edges) }
}

export const NOTHING = selectionOf()

/** It holds no character of users' that a CSS selector would stumble on. */
export function edgeId(edge: GraphEdge): string {
  const { source_node_key, source_port, target_node_key, target_port } = edge
  return [source_node_key, source_port, target_node_key, target_port].map(encodeURIComponent).join('/')
}

/** The part of a selection that `graph` still has. */
export function stillIn(graph: Graph, { nodes, edges }: Selection): Selection {
  return selectionOf(
    graph.nodes.map((node) => node.node_key).filter((key) => nodes.has(key)),
    edges.size > 0 ? graph.edges.map(edgeId).filter((id) => edges.has(id)) : [],
  )
}
