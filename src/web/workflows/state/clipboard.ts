import { readJson, writeJson } from '../../../model/json'
import { isRecord } from '../../../model/values/value'
import type { Graph } from '../../../model/workflows/graph'
import { readGraph } from '../../../model/workflows/read-graph'
import { EDITOR_LIMITS } from './limits'

/** These nodes and the edges among them. */
export function subgraph({ nodes, edges }: Graph, keys: ReadonlySet<string>): Graph {
  return {
    nodes: nodes.filter((node) => keys.has(node.node_key)),
    edges: edges.filter((edge) => keys.has(edge.source_node_key) && keys.has(edge.target_node_key)),
  }
}

/** As text, so that it reaches another workflow, tab or window by the system's clipboard. */
export function toClipboard(fragment: Graph): string {
  return writeJson({ toolcrib_nodes: fragment })
}

/** Undefined for text that the editor did not copy. */
export function fromClipboard(text: string): Graph | undefined {
  const parsed = readJson(text, EDITOR_LIMITS)
  if (!parsed.ok || !isRecord(parsed.value)) return undefined
  const { graph, report } = readGraph(parsed.value.toolcrib_nodes, EDITOR_LIMITS)
  return report.valid && graph.nodes.length > 0 ? graph : undefined
}
