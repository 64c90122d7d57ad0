import type { Edge, Node } from '@xyflow/react'
import { edgeName } from '../../../model/workflows/judge-edge'
import type { Card, Wire } from './drawing'

export type CardNode = Node<{ card: Card }, 'card'>
export type WireEdge = Edge<{ wire: Wire }, 'wire'>

// React Flow puts ids into CSS selectors and joins them with dashes, so users' names are escaped first.
export const nodeId = encodeURIComponent
export const keyOfNode = decodeURIComponent
export const handleId = (port: string): string => `:${encodeURIComponent(port)}`
export const portOfHandle = (id: string | null | undefined): string => decodeURIComponent(id?.slice(1) ?? '')

/** React Flow's nodes. Those that did not change are the objects from `before`, with their measures. */
export function toNodes(cards: Card[], selected: ReadonlySet<string>, before: CardNode[]): CardNode[] {
  const known = new Map(before.map((node) => [node.data.card.key, node]))
  return cards.map((card) => {
    const old = known.get(card.key)
    const isSelected = selected.has(card.key)
    if (old?.data.card === card) return old.selected === isSelected ? old : { ...old, selected: isSelected }
    return {
      ...old,
      id: nodeId(card.key),
      type: 'card',
      position: old?.dragging ? old.position : { x: card.x, y: card.y },
      data: { card },
      selected: isSelected,
      ariaLabel: card.title,
    }
  })
}

export function toEdges(wires: Wire[], selected: ReadonlySet<string>, before: WireEdge[]): WireEdge[] {
  const known = new Map(before.map((edge) => [edge.id, edge]))
  return wires.map((wire) => {
    const { id, edge } = wire
    const old = known.get(id)
    if (old?.data?.wire === wire && old.selected === selected.has(id)) return old
    return {
      id,
      type: 'wire',
      source: nodeId(edge.source_node_key),
      sourceHandle: handleId(edge.source_port),
      target: nodeId(edge.target_node_key),
      targetHandle: handleId(edge.target_port),
      data: { wire },
      selected: selected.has(id),
      ariaLabel: edgeName(edge),
    }
  })
}
