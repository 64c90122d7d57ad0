import type { Graph } from '../../../model/workflows/graph'

export interface Insertion {
  graph: Graph
  /** Those of the new nodes, in the fragment's order. */
  keys: string[]
}

/** Leaves room for a suffix within the longest key that a graph may have. */
const LONGEST_STEM = 180

/** Hands out keys that are not `taken`: the wanted one, else with `-2`, `-3` and so on. */
export function keyMaker(taken: Iterable<string>): (wanted: string) => string {
  const used = new Set(taken)
  const counts = new Map<string, number>()
  return (wanted) => {
    const stem = wanted
      .replace(/-\d{1,4}$/, '')
      .slice(0, LONGEST_STEM)
      .toWellFormed()
    let key = wanted
    while (used.has(key)) {
      counts.set(stem, (counts.get(stem) ?? 1) + 1)
      key = `${stem}-${counts.get(stem)}`
    }
    used.add(key)
    return key
  }
}

/** Adds a fragment's nodes, under new keys where theirs are taken, and the edges among them. */
export function insert(graph: Graph, fragment: Graph): Insertion {
  const freshKey = keyMaker(graph.nodes.map((node) => node.node_key))
  const renamed = new Map(fragment.nodes.map(({ node_key }) => [node_key, freshKey(node_key)]))
  const nodes = fragment.nodes.map((node) => ({ ...node, node_key: renamed.get(node.node_key) as string }))
  const edges = fragment.edges.flatMap((edge) => {
    const [source_node_key, target_node_key] = [
      renamed.get(edge.source_node_key),
      renamed.get(edge.target_node_key),
    ]
    return source_node_key && target_node_key ? [{ ...edge, source_node_key, target_node_key }] : []
  })
  return {
    graph: { nodes: [...graph.nodes, ...nodes], edges: [...graph.edges, ...edges] },
    keys: [...renamed.values()],
  }
}
