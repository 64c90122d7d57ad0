import { quote } from '../wording'
import type { YamlEntry } from '../yaml'
import type { Graph } from './graph'
import { feedersOf, orderOf } from './order'
import type { YamlForm } from './yaml-form'

const COLUMN_WIDTH = 360
const INPUT_HEIGHT = 100
const NODE_HEIGHT = 440

export type Positions = Map<string, [x: number, y: number]>

export function readPositions(entry: YamlEntry | undefined, form: YamlForm): Positions {
  const positions: Positions = new Map()
  for (const place of form.mapping(entry).values()) {
    const pair = form.value(place)
    const [x, y] = Array.isArray(pair) && pair.length === 2 ? pair : []
    if (typeof x === 'number' && typeof y === 'number') positions.set(place.key, [x, y])
    else form.complain(place, `The position of ${quote(place.key)} must be two numbers, as in [120, 40].`)
  }
  return positions
}

/** Nodes without a position stand in columns by their depth, below those that have one. */
export function withPositions(graph: Graph, given: Positions): Graph {
  const feeders = feedersOf(graph)
  const columns = new Map<string, number>()
  for (const key of orderOf(graph).order) {
    const depths = [...(feeders.get(key) ?? [])].map((feeder) => (columns.get(feeder) ?? 0) + 1)
    columns.set(key, Math.max(0, ...depths))
  }
  const top = [...given.values()].reduce((lowest, [, y]) => Math.max(lowest, y + NODE_HEIGHT), 0)
  const filled = new Map<number, number>()
  const nodes = graph.nodes.map((node) => {
    const column = columns.get(node.node_key) ?? 0
    const free = filled.get(column) ?? top
    const stated = given.get(node.node_key)
    if (!stated) filled.set(column, free + (node.node_kind === 'input' ? INPUT_HEIGHT : NODE_HEIGHT))
    const [position_x, position_y] = stated ?? [column * COLUMN_WIDTH, free]
    return { ...node, position_x, position_y }
  })
  return { nodes, edges: graph.edges }
}
