import { replaceEqualDeep } from '@tanstack/react-query'
import type { NodeState } from '../../../api/schemas/workflows'
import { getOwn } from '../../../model/values/own-keys'
import { type EdgeCheck, edgeChecker } from '../../../model/workflows/check-edge'
import { constantsOf } from '../../../model/workflows/constants'
import type { Graph, GraphEdge, GraphNode, Lookup, NodeKind } from '../../../model/workflows/graph'
import { findSource } from '../../../model/workflows/pick'
import { signatureOfNode, TypedGraph } from '../../../model/workflows/ports'
import { FINDING_KINDS, type Finding, type GraphReport } from '../../../model/workflows/report'
import type { Point } from '../state/edits'
import { picksOf } from '../state/picks'
import { edgeId } from '../state/selection'
import {
  BOTTOM_PADDING,
  type Box,
  CARD_WIDTH,
  HEADER_HEIGHT,
  INPUT_WIDTH,
  portOffset,
  ROW_HEIGHT,
} from './geometry'
import { type Lane, laneBetween } from './lanes'
import { briefValue, titleOf, typeWords } from './words'

export type Side = 'source' | 'target'

export interface Row {
  port: string
  side: Side
  label: string
  /** Its type, or its value where `isValue`. */
  note: string
  isValue?: boolean
  isFed?: boolean
  isEach?: boolean
  problem?: string
}

export interface Card extends Box {
  key: string
  kind: NodeKind
  title: string
  subtitle: string
  /** An input node's `value`, which sits on its heading. */
  head?: Row
  rows: Row[]
  problems: string[]
  /** In a run: how far it is, with `done` from 0 to 1 where that is known. */
  run?: { status: NodeState['status']; done?: number }
}

export interface Wire extends EdgeCheck {
  id: string
  edge: GraphEdge
  lane?: Lane
  /** In a run: whether its value has passed, or never will. */
  run?: 'passed' | 'dead'
}

/** A graph as plain words and numbers, ready to draw. */
export interface Drawing {
  cards: Card[]
  wires: Wire[]
}

interface DrawingOptions {
  report?: GraphReport
  previous?: Drawing
}

const KIND_WORDS = {
  input: 'Input',
  function: 'Unknown function',
  workflow: 'Unknown workflow',
  if: 'Takes one of two ways',
  merge: 'Joins two ways',
}

export function drawingOf(graph: Graph, lookup: Lookup, { report, previous }: DrawingOptions = {}): Drawing {
  const typed = new TypedGraph(graph, lookup)
  const check = edgeChecker(graph, lookup)
  const faults = FINDING_KINDS.flatMap((kind) => (kind === 'warnings' ? [] : (report?.[kind] ?? [])))
  const faultsOf = Map.groupBy(faults, (finding) => finding.node_key)
  const cards = graph.nodes.map((node) => cardOf(node, typed, lookup, faultsOf.get(node.node_key) ?? []))
  const edges = new Map(graph.edges.map((edge) => [edgeId(edge), edge]))
  const byKey = new Map(cards.map((card) => [card.key, card]))
  const wires = [...edges].flatMap(([id, edge]) => {
    const [from, to] = [byKey.get(edge.source_node_key), byKey.get(edge.target_node_key)]
    if (!from || !to) return []
    const lane = laneBetween(
      portPlace(from, 'source', edge.source_port),
      portPlace(to, 'target', edge.target_port),
      cards,
    )
    return { id, edge, lane, ...check(edge) }
  })
  return sharing({ cards, wires }, previous)
}

function portPlace({ x, y, width, rows }: Card, side: Side, port: string): Point {
  const index = rows.findIndex((row) => row.side === side && row.port === port)
  return { x: side === 'source' ? x + width : x, y: y + portOffset(index) }
}

/** Gives each card and wire that did not change its identity from before, so that it is not drawn again. */
export function sharing({ cards, wires }: Drawing, previous?: Drawing): Drawing {
  const oldCards = new Map(previous?.cards.map((card) => [card.key, card]))
  const oldWires = new Map(previous?.wires.map((wire) => [wire.id, wire]))
  return {
    cards: cards.map((card) => replaceEqualDeep(oldCards.get(card.key), card)),
    wires: wires.map((wire) => replaceEqualDeep(oldWires.get(wire.id), wire)),
  }
}

function cardOf(node: GraphNode, typed: TypedGraph, lookup: Lookup, faults: Finding[]): Card {
  const { node_key: key, node_kind: kind } = node
  const outputs = outputRows(key, typed, kind === 'input' ? 0 : 1)
  const head = kind === 'input' ? outputs.shift() : undefined
  const rows = [...inputRows(node, typed, faults), ...outputs]
  return {
    key,
    kind,
    title: titleOf(node),
    subtitle: head?.note ?? signatureOfNode(node, lookup)?.reference ?? KIND_WORDS[kind],
    head,
    rows,
    problems: faults.map(({ reason }) => reason),
    x: node.position_x,
    y: node.position_y,
    width: kind === 'function' || kind === 'workflow' ? CARD_WIDTH : INPUT_WIDTH,
    height: HEADER_HEIGHT + rows.length * ROW_HEIGHT + (rows.length > 0 ? BOTTOM_PADDING : 0),
  }
}

/** A port that only an edge speaks of gets a row too, or that edge could be neither seen nor removed. */
function inputRows(node: GraphNode, typed: TypedGraph, faults: Finding[]): Row[] {
  const types = new Map(typed.ports.get(node.node_key)?.inputs.map(({ name, type }) => [name, type]))
  const wired = new Set(typed.edgesInto(node.node_key).map((edge) => edge.target_port))
  return [...new Set([...types.keys(), ...wired])].map((port) => {
    const [type, constant] = [types.get(port), getOwn(constantsOf(node), port)]
    const row: Row = {
      port,
      side: 'target',
      label: port,
      note: type ? typeWords(type) : 'unknown',
      isFed: wired.has(port),
      isEach: node.node_kind === 'function' && node.for_each?.includes(port),
      problem: faults.find((fault) => fault.port === port)?.reason,
    }
    if (constant === undefined) return row
    return { ...row, note: constant === null ? 'default' : briefValue(constant, type), isValue: true }
  })
}

/** Each output, its fields down to `depth`, and any other field that an edge picks. */
function outputRows(key: string, typed: TypedGraph, depth: number): Row[] {
  const outputs = typed.ports.get(key)?.outputs ?? []
  const wired = new Set(typed.edgesFrom(key).map((edge) => edge.source_port))
  return [...new Set([...outputs.flatMap((output) => picksOf(output, depth)), ...wired])].map((port) => {
    const source = findSource(outputs, port)
    const isOwnField = source.ok && source.value.pick.length === 1
    return {
      port,
      side: 'source',
      label: isOwnField ? `.${source.value.pick[0]}` : port,
      note: source.ok ? typeWords(source.value.type) : 'unknown',
      isFed: wired.has(port),
    }
  })
}
