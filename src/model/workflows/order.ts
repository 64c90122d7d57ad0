import type { Graph } from './graph'

/** Each path may be as long as the graph, so listing them all would take quadratic time. */
const MOST_CYCLES = 100

export interface Ordering {
  /** Every key, each after those that feed it, but for the edges that close a cycle. */
  order: string[]
  /** A path for each edge that closes a cycle, with its first node again at the end. */
  cycles: string[][]
}

/** The keys of the nodes that feed each node. Edges with an unknown end are left out. */
export function feedersOf({ nodes, edges }: Graph): Map<string, Set<string>> {
  const feeders = new Map(nodes.map(({ node_key }) => [node_key, new Set<string>()]))
  for (const { source_node_key: source, target_node_key: target } of edges) {
    if (feeders.has(source)) feeders.get(target)?.add(source)
  }
  return feeders
}

/** A depth-first search against the edges, on a stack of its own, as a chain may be thousands long. */
export function orderOf(graph: Graph): Ordering {
  const feeders = feedersOf(graph)
  const done = new Set<string>()
  const cycles: string[][] = []
  const stack: { key: string; unseen: Iterator<string> }[] = []
  const depths = new Map<string, number>()
  const enter = (key: string): void => {
    depths.set(key, stack.length)
    stack.push({ key, unseen: (feeders.get(key) ?? new Set<string>()).values() })
  }
  for (const start of feeders.keys()) {
    if (!done.has(start)) enter(start)
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.unseen.next()
      if (next.done) {
        done.add(top.key)
        stack.pop()
      } else if (!depths.has(next.value)) enter(next.value)
      else if (!done.has(next.value) && cycles.length < MOST_CYCLES) {
        const against = stack.slice(depths.get(next.value)).map(({ key }) => key)
        cycles.push([next.value, ...against.reverse()])
      }
    }
  }
  return { order: [...done], cycles }
}

/** The node and all that lead to it. */
export function upstreamOf(key: string, feeders: Map<string, Set<string>>): Set<string> {
  const found = new Set([key])
  for (const reached of found) for (const feeder of feeders.get(reached) ?? []) found.add(feeder)
  return found
}
