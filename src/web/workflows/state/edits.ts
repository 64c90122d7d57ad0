import { getOwn } from '../../../model/values/own-keys'
import type { Value } from '../../../model/values/value'
import { constantsOf } from '../../../model/workflows/constants'
import type { Graph, GraphEdge, GraphNode } from '../../../model/workflows/graph'
import { edgeId, type Selection } from './selection'

export interface Point {
  x: number
  y: number
}

export const EMPTY_GRAPH: Graph = { nodes: [], edges: [] }

/** Each edit gives a new graph that shares all it did not change, which keeps the history small. */
export function changeNode<N extends GraphNode>(graph: Graph, key: string, change: (node: N) => N): Graph {
  return { ...graph, nodes: graph.nodes.map((node) => (node.node_key === key ? change(node as N) : node)) }
}

export function moveNodes(graph: Graph, places: ReadonlyMap<string, Point>): Graph {
  const nodes = graph.nodes.map((node) => {
    const place = places.get(node.node_key)
    return place ? { ...node, position_x: Math.round(place.x), position_y: Math.round(place.y) } : node
  })
  return { ...graph, nodes }
}

export function shiftNodes(graph: Graph, by: Point): Graph {
  const shifted = graph.nodes.map(({ node_key, position_x, position_y }): [string, Point] => [
    node_key,
    { x: position_x + by.x, y: position_y + by.y },
  ])
  return moveNodes(graph, new Map(shifted))
}

export function remove(graph: Graph, { nodes, edges }: Selection): Graph {
  return {
    nodes: graph.nodes.filter((node) => !nodes.has(node.node_key)),
    edges: graph.edges.filter(
      (edge) =>
        !nodes.has(edge.source_node_key) && !nodes.has(edge.target_node_key) && !edges.has(edgeId(edge)),
    ),
  }
}

/** Takes away the edge or constant that feeds an input. */
export function disconnect(graph: Graph, key: string, port: string): Graph {
  const edges = graph.edges.filter((edge) => edge.target_node_key !== key || edge.target_port !== port)
  return changeNode({ ...graph, edges }, key, (node) => {
    if (!Object.hasOwn(constantsOf(node), port)) return node
    const others = Object.entries(constantsOf(node)).filter(([name]) => name !== port)
    return { ...node, constants: Object.fromEntries(others) }
  })
}

/** An input has one feed, so the edge replaces what fed it. */
export function connect(graph: Graph, edge: GraphEdge): Graph {
  const freed = disconnect(graph, edge.target_node_key, edge.target_port)
  return { ...freed, edges: [...freed.edges, edge] }
}

/** Null leaves the input to its default, and undefined leaves it unfed. */
export function setConstant(graph: Graph, key: string, port: string, value: Value | undefined): Graph {
  const freed = disconnect(graph, key, port)
  if (value === undefined) return freed
  return changeNode(freed, key, (node) => ({ ...node, constants: { ...constantsOf(node), [port]: value } }))
}

/** A constant on the input becomes a list of one item, and such a list its item again. */
export function setForEach(graph: Graph, key: string, port: string, isOn: boolean): Graph {
  return changeNode(graph, key, (node) => {
    if (node.node_kind !== 'function') return node
    const others = (node.for_each ?? []).filter((name) => name !== port)
    const changed = { ...node, for_each: isOn ? [...others, port] : others }
    const constant = getOwn(constantsOf(node), port) ?? null
    if (constant === null) return changed
    const only = Array.isArray(constant) && constant.length === 1 ? constant[0] : undefined
    return { ...changed, constants: { ...node.constants, [port]: isOn ? [constant] : (only ?? constant) } }
  })
}
