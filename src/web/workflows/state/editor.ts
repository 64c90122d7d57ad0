import { createStore, type StoreApi } from 'zustand/vanilla'
import { writeJson } from '../../../model/json'
import type { Port } from '../../../model/types/port-type'
import { checkEdge } from '../../../model/workflows/check-edge'
import type { Graph, GraphEdge, GraphNode, Lookup } from '../../../model/workflows/graph'
import { readGraph } from '../../../model/workflows/read-graph'
import type { GraphReport } from '../../../model/workflows/report'
import { validateGraph } from '../../../model/workflows/validate'
import type { Tone } from '../../ui/tone'
import { type Drawing, drawingOf } from '../canvas/drawing'
import { boundsOf, firstFreeY, HEADER_HEIGHT } from '../canvas/geometry'
import type { Draft, DraftKeeper } from './draft'
import { connect, type Point, remove, shiftNodes } from './edits'
import { INPUT_OFFSET, inputFor } from './fragments'
import { type History, record, redo, startHistory, undo } from './history'
import { insert } from './insert'
import { EDITOR_LIMITS } from './limits'
import { NOTHING, type Selection, selectionOf, stillIn } from './selection'

export interface Toast {
  tone: Tone
  text: string
}

export interface EditorState {
  history: History<Graph>
  /** The version that the edits rest on, or 0. */
  baseVersion: number
  hasChanges: boolean
  /** That version has nodes. */
  canRun: boolean
  /** The browser refused to keep the draft. */
  isAtRisk: boolean
  report: GraphReport
  drawing: Drawing
  selection: Selection
  /** Nodes for the canvas to bring into view, or none for all. A new array asks again. */
  toReveal: string[] | null
  toast: Toast | null
}

const GAP = 48

function meaningOf(graph: Graph): string {
  return writeJson(readGraph(graph, EDITOR_LIMITS).graph)
}

function factsOf(graph: Graph): Editor['saved'] {
  return { meaning: meaningOf(graph), hasNodes: graph.nodes.length > 0 }
}

/** One workflow being edited. A drag reaches it only when it ends, so nothing here runs per frame. */
export class Editor {
  readonly store: StoreApi<EditorState>
  private saved: { meaning: string; hasNodes: boolean }

  /** `lookup` must know what `saved` and `draft` pin. */
  constructor(
    readonly lookup: Lookup,
    private readonly keeper: DraftKeeper,
    saved: Draft,
    draft?: Draft,
  ) {
    this.saved = factsOf(saved.graph)
    const isUnsaved = draft && meaningOf(draft.graph) !== this.saved.meaning
    const { baseVersion, graph } = isUnsaved ? draft : saved
    // Undo must not lead to a newer version than the edits rest on, as if that had been seen.
    const undoesToSaved = isUnsaved && baseVersion === saved.baseVersion
    const history = undoesToSaved ? record(startHistory(saved.graph), graph) : startHistory(graph)
    this.store = createStore<EditorState>(() => ({
      ...this.settle(history, baseVersion),
      selection: NOTHING,
      toReveal: null,
      toast: null,
    }))
  }

  get state(): EditorState {
    return this.store.getState()
  }

  get graph(): Graph {
    return this.state.history.present
  }

  /** Edits in a row that share a `topic`, such as the keystrokes in one field, are undone as one. */
  edit(change: (graph: Graph) => Graph, topic?: string): void {
    this.goTo(record(this.state.history, change(this.graph), topic))
  }

  undo(): void {
    this.goTo(undo(this.state.history))
  }

  redo(): void {
    this.goTo(redo(this.state.history))
  }

  select(selection: Selection): void {
    this.store.setState({ selection, history: { ...this.state.history, topic: undefined } })
  }

  reveal(keys: string[] = []): void {
    this.store.setState({ toReveal: [...keys] })
  }

  say(tone: Tone, text: string): void {
    this.store.setState({ toast: { tone, text } })
  }

  /** Adds a fragment with the heading of its first node at `point`, or else below all others. */
  add(fragment: Graph, point?: Point): string[] {
    const { cards } = drawingOf(fragment, this.lookup)
    const [first] = cards
    if (!first) return []
    const [own, others] = [boundsOf(cards), boundsOf(this.state.drawing.cards)]
    const shift = point
      ? { x: point.x - first.x - first.width / 2, y: point.y - first.y - HEADER_HEIGHT / 2 }
      : { x: others.x - own.x, y: others.y + others.height + GAP - own.y }
    const { graph, keys } = insert(this.graph, shiftNodes(fragment, shift))
    this.edit(() => graph)
    return keys
  }

  /** Feeds a port from a new input node of its type, in the first free place to its left. */
  addInputFor(node: GraphNode, port: Port): void {
    const input = {
      ...inputFor(port),
      position_x: node.position_x - INPUT_OFFSET,
      position_y: node.position_y,
    }
    const [card] = drawingOf({ nodes: [input], edges: [] }, this.lookup).cards
    input.position_y = card ? firstFreeY(card, this.state.drawing.cards) : input.position_y
    const { graph, keys } = insert(this.graph, { nodes: [input], edges: [] })
    const edge = { source_port: 'value', target_node_key: node.node_key, target_port: port.name }
    this.edit(() => connect(graph, { ...edge, source_node_key: keys[0] as string }))
    this.reveal([node.node_key, ...keys])
  }

  /** Draws the edge, or says why not. */
  connect(edge: GraphEdge): boolean {
    const { allowed, reason, conversion, warning } = checkEdge(this.graph, this.lookup, edge)
    if (!allowed) {
      this.say('bad', reason)
      return false
    }
    this.edit((graph) => connect(graph, edge))
    if (warning) this.say('warn', `Connected. ${warning}`)
    else if (conversion) this.say('good', `Connected. The edge converts ${conversion}.`)
    else this.store.setState({ toast: null })
    return true
  }

  removeSelected(): void {
    const { selection } = this.state
    if (selection.nodes.size + selection.edges.size > 0) this.edit((graph) => remove(graph, selection))
  }

  selectAll(): void {
    this.select(selectionOf(this.graph.nodes.map((node) => node.node_key)))
  }

  /** Notes that `graph` is version `baseVersion`. Edits that were made meanwhile stay unsaved. */
  rebase({ baseVersion, graph }: Draft): void {
    this.saved = factsOf(graph)
    this.goTo({ ...this.state.history, topic: undefined }, baseVersion)
  }

  private goTo(history: History<Graph>, baseVersion = this.state.baseVersion): void {
    const { drawing, selection } = this.state
    this.store.setState({
      ...this.settle(history, baseVersion, drawing),
      selection: stillIn(history.present, selection),
    })
  }

  /** Keeps the draft, and works out all that follows from the graph. */
  private settle(
    history: History<Graph>,
    baseVersion: number,
    previous?: Drawing,
  ): Omit<EditorState, 'selection' | 'toReveal' | 'toast'> {
    const graph = history.present
    const hasChanges = meaningOf(graph) !== this.saved.meaning
    if (!hasChanges) this.keeper.forget()
    const isAtRisk = hasChanges && !this.keeper.keep({ baseVersion, graph })
    const report = validateGraph(graph, this.lookup, EDITOR_LIMITS)
    const drawing = drawingOf(graph, this.lookup, { report, previous })
    return { history, baseVersion, hasChanges, canRun: this.saved.hasNodes, isAtRisk, report, drawing }
  }
}
