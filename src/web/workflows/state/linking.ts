import { edgeChecker } from '../../../model/workflows/check-edge'
import type { Graph, GraphEdge, Lookup } from '../../../model/workflows/graph'
import type { Card, Side } from '../canvas/drawing'

/** One end of an edge. */
export interface End {
  key: string
  port: string
  side: Side
}

/** An edge that has only its first end yet. */
export interface Linking {
  from: End
  /** By node, the ports on the other side that would accept it. */
  accepting: Map<string, Set<string>>
}

/** The two ends may come in either order. */
export function edgeBetween(one: End, other: End): GraphEdge {
  const [source, target] = one.side === 'source' ? [one, other] : [other, one]
  return {
    source_node_key: source.key,
    source_port: source.port,
    target_node_key: target.key,
    target_port: target.port,
  }
}

export function startLinking(from: End, graph: Graph, lookup: Lookup, cards: Card[]): Linking {
  const check = edgeChecker(graph, lookup)
  const accepting = cards.map(({ key, rows, head }): [string, Set<string>] => {
    const fitting = [...(head ? [head] : []), ...rows].filter(
      ({ port, side }) => side !== from.side && check(edgeBetween(from, { key, port, side })).allowed,
    )
    return [key, new Set(fitting.map(({ port }) => port))]
  })
  return { from, accepting: new Map(accepting) }
}
