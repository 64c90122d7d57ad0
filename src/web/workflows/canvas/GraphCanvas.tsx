import {
  Background,
  type EdgeChangeset,
  type NodeChangeset,
  ReactFlow,
  type ReactFlowProps,
  useReactFlow,
  useViewportStore,
} from '@xyflow/react'
import { Maximize, Minus, Plus } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, type RefObject, useCallback, useState } from 'react'
import { IconButton } from '../../ui/Button'
import type { Point } from '../state/edits'
import type { Selection } from '../state/selection'
import { CardView } from './CardView'
import type { Drawing } from './drawing'
import { type CardNode, keyOfNode, toEdges, toNodes, type WireEdge } from './elements'
import { MIN_ZOOM, useReveal } from './use-reveal'
import { WireView } from './WireView'
import './canvas.css'

const NODE_TYPES = { card: CardView }
const EDGE_TYPES = { wire: WireView }
const MULTI_SELECTION_KEYS = ['Shift', 'Control', 'Meta']
/** From further away, no port can be read. */
const DETAIL_ZOOM = 0.35
const PAN_STEP = 80
const MOVE_STEP = 10
const ARROWS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
])

interface GraphCanvasProps extends Omit<ReactFlowProps<CardNode, WireEdge>, 'onSelect'> {
  frame: RefObject<HTMLElement | null>
  drawing: Drawing
  selection: Selection
  onSelect: (change: (selection: Selection) => Selection) => void
  toReveal: string[] | null
  /** Called when a drag ends, and for each arrow key. Without it, nodes stay where they are. */
  onPlaced?: (places: Map<string, Point>, byDrag: boolean) => void
}

/** Draws a graph, inside a `ReactFlowProvider`. While a node is dragged, its position lives only here. */
export function GraphCanvas({
  frame,
  drawing,
  selection,
  onSelect,
  toReveal,
  onPlaced,
  ...rest
}: GraphCanvasProps): ReactNode {
  const flow = useReactFlow<CardNode, WireEdge>()
  const isFar = useViewportStore(({ transform }) => transform[2] < DETAIL_ZOOM)
  const reveal = useReveal(toReveal, drawing.cards, frame)
  const follow = (nodes: CardNode[], edges: WireEdge[]): Shown => ({
    drawing,
    selection,
    nodes: toNodes(drawing.cards, selection.nodes, nodes),
    edges: toEdges(drawing.wires, selection.edges, edges),
  })
  const [shown, setShown] = useState(() => follow([], []))
  if (shown.drawing !== drawing || shown.selection !== selection) setShown(follow(shown.nodes, shown.edges))

  const onNodesChange = useCallback(
    (changes: NodeChangeset<CardNode>) => {
      const picks = changes.getByType('select')
      const drops = changes.getByType('position').filter(({ dragging }) => !dragging)
      const byDrag = drops.some(({ id }) => flow.getNode(id)?.dragging)
      setShown((now) => ({ ...now, nodes: changes.applyTo(now.nodes) }))
      if (picks.length > 0) onSelect((now) => ({ ...now, nodes: picked(now.nodes, picks, keyOfNode) }))
      const places = drops.flatMap(({ id, position }) =>
        position ? [[keyOfNode(id), position] as const] : [],
      )
      if (places.length > 0) onPlaced?.(new Map(places), byDrag)
    },
    [flow, onSelect, onPlaced],
  )
  const onEdgesChange = useCallback(
    (changes: EdgeChangeset<WireEdge>) => {
      const picks = changes.getByType('select')
      if (picks.length > 0) onSelect((now) => ({ ...now, edges: picked(now.edges, picks, String) }))
    },
    [onSelect],
  )

  /** React Flow hears the arrows only while a node has the focus. */
  function onArrow(event: KeyboardEvent): void {
    const way = ARROWS.get(event.key)
    if (!way || event.target !== frame.current || event.altKey || event.metaKey) return
    event.preventDefault()
    const step = ({ x, y }: Point, length: number): Point => ({
      x: x + way.x * length,
      y: y + way.y * length,
    })
    const chosen = drawing.cards.filter(({ key }) => selection.nodes.has(key))
    if (onPlaced && chosen.length > 0)
      onPlaced(new Map(chosen.map((card) => [card.key, step(card, MOVE_STEP)])), false)
    else void flow.setViewport({ ...flow.getViewport(), ...step(flow.getViewport(), -PAN_STEP) })
  }

  return (
    <section
      ref={frame}
      aria-label="Graph"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys pan it, and Delete acts only within it
      tabIndex={0}
      onKeyDown={onArrow}
      data-far={isFar || undefined}
      className="relative size-full -outline-offset-2"
    >
      <ReactFlow
        nodes={shown.nodes}
        edges={shown.edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onNodesChange}
        onEdgesChange={onEdgesChange}
        nodesDraggable={onPlaced !== undefined}
        edgesFocusable={false}
        elevateEdgesOnSelect={false}
        selectNodesOnDrag={false}
        connectOnClick={false}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        multiSelectionKeyCode={MULTI_SELECTION_KEYS}
        minZoom={MIN_ZOOM}
        zoomOnDoubleClick={false}
        {...rest}
      >
        <Background gap={20} size={1.5} />
      </ReactFlow>
      <div className="absolute bottom-3 left-3 z-10 flex rounded-lg border bg-surface p-0.5">
        <IconButton icon={Minus} label="Zoom out" onClick={() => flow.zoomOut()} />
        <IconButton icon={Plus} label="Zoom in" onClick={() => flow.zoomIn()} />
        <IconButton icon={Maximize} label="Show the whole graph" onClick={() => reveal([])} />
      </div>
    </section>
  )
}

interface Shown {
  drawing: Drawing
  selection: Selection
  nodes: CardNode[]
  edges: WireEdge[]
}

function picked(
  before: ReadonlySet<string>,
  picks: { id: string; selected: boolean }[],
  nameOf: (id: string) => string,
): Set<string> {
  const after = new Set(before)
  for (const { id, selected } of picks) {
    if (selected) after.add(nameOf(id))
    else after.delete(nameOf(id))
  }
  return after
}
