import Elk, { type ElkNode } from 'elkjs/lib/elk-api.js'
import workerUrl from 'elkjs/lib/elk-worker.min.js' with { type: 'file' }
import type { Graph, Lookup } from '../../../model/workflows/graph'
import { moveNodes, type Point } from '../state/edits'
import { type Drawing, drawingOf, type Side } from './drawing'
import { portOffset } from './geometry'

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'POLYLINE',
  // Room for the label of an edge that converts.
  'elk.layered.spacing.nodeNodeBetweenLayers': '88',
  'elk.spacing.edgeNode': '14',
  'elk.spacing.nodeNode': '14',
  'elk.spacing.componentComponent': '48',
}

const portId = (...parts: [key: string, side: Side, port: string]): string => JSON.stringify(parts)

function toElk({ cards, wires }: Drawing): ElkNode {
  const children = cards.map(({ key, width, height, head, rows }, index) => ({
    id: String(index),
    width,
    height,
    layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
    ports: [head, ...rows].flatMap((row, place) => {
      if (!row) return []
      const y = portOffset(place - 1)
      const [x, side] = row.side === 'source' ? [width, 'EAST'] : [0, 'WEST']
      return { id: portId(key, row.side, row.port), x, y, layoutOptions: { 'elk.port.side': side } }
    }),
  }))
  const edges = wires.map(({ id, edge }) => ({
    id,
    sources: [portId(edge.source_node_key, 'source', edge.source_port)],
    targets: [portId(edge.target_node_key, 'target', edge.target_port)],
  }))
  return { id: 'graph', layoutOptions: OPTIONS, children, edges }
}

/** A place for each card, from left to right. ELK is large and slow, so it runs in a worker, when asked. */
export async function layOut(drawing: Drawing): Promise<Map<string, Point>> {
  const worker = new Worker(workerUrl)
  const broken = new Promise<never>((_, reject) => {
    worker.addEventListener('error', () =>
      reject(new Error('The layout could not be loaded. Reload the page.')),
    )
  })
  try {
    const elk = new Elk({ workerFactory: () => worker, algorithms: ['layered'] })
    const { children = [] } = await Promise.race([elk.layout(toElk(drawing)), broken])
    return new Map(children.map(({ id, x = 0, y = 0 }) => [drawing.cards[Number(id)]?.key ?? '', { x, y }]))
  } finally {
    worker.terminate()
  }
}

/** A graph from the API or a file may have no positions, and would be drawn as one heap. */
export async function withPositions(graph: Graph, lookup: Lookup): Promise<Graph> {
  const spots = new Set(graph.nodes.map((node) => `${node.position_x} ${node.position_y}`))
  if (graph.nodes.length < 2 || spots.size > 1) return graph
  return moveNodes(graph, await layOut(drawingOf(graph, lookup)))
}
