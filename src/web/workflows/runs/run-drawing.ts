import type { NodeState, RunView } from '../../../api/schemas/workflows'
import type { Progress } from '../../../model/job'
import { getOwn } from '../../../model/values/own-keys'
import { portNamed } from '../../../model/workflows/pick'
import type { PlanNode } from '../../../model/workflows/plan-types'
import type { Card, Drawing, Row, Wire } from '../canvas/drawing'
import { briefValue } from '../canvas/words'
import type { LiveRun } from './run-progress'

/** A graph's drawing, coloured by how far a run is and with its values in place of the types. */
export function withRun({ cards, wires }: Drawing, { run, progress }: LiveRun): Drawing {
  const planned = new Map(run.plan_snapshot.nodes.map((node) => [node.key, node]))
  return {
    cards: cards.map((card) => {
      const [state, node] = [getOwn(run.node_states, card.key), planned.get(card.key)]
      return state && node ? stepCard(card, node, state, progress.get(card.key)) : inputCard(card, run)
    }),
    wires: wires.map((wire) => runWire(wire, run)),
  }
}

function inputCard(card: Card, run: RunView): Card {
  const value = getOwn(run.inputs, card.key)
  const type = portNamed(run.plan_snapshot.inputs, card.key)?.type
  const shown =
    getOwn(run.input_files, card.key)?.filename ?? (value === undefined ? undefined : briefValue(value, type))
  return {
    ...card,
    subtitle: shown ?? 'Left blank',
    head: card.head && { ...card.head, isValue: shown !== undefined },
  }
}

function stepCard(card: Card, node: PlanNode, state: NodeState, progress: Progress | undefined): Card {
  const { status, items, outputs } = state
  const withValue = (row: Row): Row => {
    const value = row.side === 'source' && outputs ? getOwn(outputs, row.port) : undefined
    if (value === undefined) return row
    return { ...row, note: briefValue(value, portNamed(node.outputs, row.port)?.type), isValue: true }
  }
  const [step, total] = items ? [items.done, items.total] : [progress?.step, progress?.total]
  const isRunning = status === 'running'
  const activity = items ? `${items.done} of ${items.total} items` : isRunning && progress?.message
  return {
    ...card,
    // From the plan, which still names a version that has been removed since.
    subtitle: activity || ('reference' in node ? node.reference : card.subtitle),
    rows: card.rows.map(withValue),
    run: { status, done: isRunning && total ? Math.min(1, (step ?? 0) / total) : undefined },
  }
}

function runWire(wire: Wire, { node_states }: RunView): Wire {
  const { source_node_key, source_port, target_node_key } = wire.edge
  const [source, target] = [getOwn(node_states, source_node_key), getOwn(node_states, target_node_key)]
  // It was valid when the run began, whatever has been removed since.
  const valid = { ...wire, allowed: true }
  if (target?.status === 'skipped') return { ...valid, run: 'dead' }
  if (source?.status === 'pending' || source?.status === 'running') return valid
  const gave = (output: string): boolean => `${source_port}.`.startsWith(`${output}.`)
  return { ...valid, run: !source || Object.keys(source.outputs ?? {}).some(gave) ? 'passed' : 'dead' }
}
