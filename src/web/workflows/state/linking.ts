import { edgeChecker } from '../../../model/workflows/check-edge'
import type { Graph, GraphEdge, Lookup } from '../../../model/workflows/graph'
import type { Card, Side } from '../canvas/drawing'

/** One end of an edge. */
export interface End {
  key: string
  port: string
  side: Side
}

export type Welcome = 'accepts' | 'warns'

/** An edge that has only its first end yet. */
export interface Linking {
  from: End
  /** By node, the ports on the other side that would accept it, with or without a warning. */
  accepting: Map<string, Map<string, Welcome>>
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
  const accepting = cards.map(({ key, rows, head }): [string, Map<string, Welcome>] => {
    const welcomes = new Map<string, Welcome>()
    for (const { port, side } of head ? [head, ...rows] : rows) {
      if (side === from.side) continue
      const { allowed, warning } = check(edgeBetween(from, { key, port, side }))
      if (allowed) welcomes.set(port, warning ? 'warns' : 'accepts')
    }
    return [key, welcomes]
  })
  return { from, accepting: new Map(accepting) }
}
