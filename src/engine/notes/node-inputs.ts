import { Refusal } from '../../model/refusal'
import type { Port, PortType } from '../../model/types/port-type'
import { childType } from '../../model/types/walk-type'
import { getOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { carry } from '../../model/workflows/carry'
import type { PlanEdge, PlanNode } from '../../model/workflows/plan-types'
import { withTypedText } from '../../model/workflows/run-inputs'
import { carriedType } from '../../model/workflows/table-rows'
import type { RunCalculation } from '../calculations/calculation'
import { filesIn } from '../workflows/file-values'
import { type Block, type Cell, heading, shortened, tableBlocks } from './blocks'
import { stateOf, unitChanges } from './run-graph'
import { exactText, isLarge, typedText, valueCells } from './value-text'
import { largeInputBlocks } from './values'

interface Feed {
  port: Port
  from: Cell
  changes?: string
  value: Value | undefined
  typed?: Value
}

const COLUMNS = [
  { heading: 'Input' },
  { heading: 'From' },
  { heading: 'Conversion' },
  { heading: 'Value', isNumeric: true },
  { heading: 'Exact', isNumeric: true },
]

/**
 * Where each input of a node came from, and what became of it on the way. `recorded` is what its one job or
 * run received. For any other node that is worked out again, by the rule that the run used.
 */
export function nodeInputBlocks(run: RunCalculation, node: PlanNode, recorded: Values | undefined): Block[] {
  const drawn = run.graph.nodes.find(({ node_key }) => node_key === node.key)
  const typed = (drawn && 'constants' in drawn && drawn.constants) || {}
  const feeds = node.inputs.map((port): Feed => {
    const received = getOwn(recorded ?? {}, port.name)
    const edge = node.edges.find(({ target_port }) => target_port === port.name)
    if (edge) return alongEdge(run, edge, port, received)
    const constant = getOwn('constants' in node ? node.constants : {}, port.name)
    const value = received ?? constant ?? port.default
    if (constant === undefined) return { port, from: '(default)', value }
    const given = getOwn(typed, port.name) ?? constant
    return {
      port,
      from: { text: 'constant', detail: isLarge(given) ? '' : typedText(given) },
      value,
      typed: given,
    }
  })
  const rows = feeds.map(({ port, from, changes = '', value }) => [
    port.name,
    from,
    changes,
    ...receivedCells(value, port),
  ])
  const below = feeds.flatMap(({ port, value = null, typed }) =>
    isLarge(value) && filesIn(value, port.type).length === 0
      ? [heading(4, `Input ${port.name}`), ...largeInputBlocks({ value, type: port.type, port, typed })]
      : [],
  )
  return [...tableBlocks(COLUMNS, rows), ...below]
}

function alongEdge(run: RunCalculation, edge: PlanEdge, port: Port, received: Value | undefined): Feed {
  const { source_node_key: key, source_port, conversion } = edge
  const input = run.plan.inputs.find(({ name }) => name === key)
  const source = input ? inputValue(run, input) : getOwn(stateOf(run, key).outputs ?? {}, edge.output)
  const outputs = run.plan.nodes.find((node) => node.key === key)?.outputs
  const output = input ?? outputs?.find(({ name }) => name === edge.output)
  const whole = output && carriedType(output)
  const sent = carried(source, { ...edge, conversion: null })
  const changes = [...new Set(unitChanges(conversion))].join(', ')
  const isShown = changes && sent !== undefined && !isLarge(sent)
  const detail = isShown ? exactText(sent, edge.pick.reduce(pickedType, whole)) : undefined
  const text = input ? [key, ...edge.pick].join('.') : `${key}.${source_port}`
  return { port, from: { text, detail }, changes, value: received ?? carried(source, edge) }
}

function inputValue({ record, plan }: RunCalculation, { name, type }: Port): Value | undefined {
  const file = getOwn(record.inputFiles, name)
  const value = getOwn(record.inputs, name)
  if (file || value === undefined) return file && { ...file }
  return withTypedText(value, getOwn(record.givenInputs, name) ?? getOwn(plan.defaults, name), type)
}

function pickedType(type: PortType | undefined, field: string): PortType | undefined {
  if (type?.kind !== 'list') return childType(type, field)
  const item = pickedType(type.item, field)
  return item && { kind: 'list', item }
}

/** Nothing where the run failed at this very conversion. */
function carried(source: Value | undefined, edge: PlanEdge): Value | undefined {
  try {
    return carry(source, edge)
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}

function receivedCells(value: Value | undefined, port: Port): Cell[] {
  const files = filesIn(value ?? null, port.type)
  if (files.length > 0) return [shortened(files.map(({ filename }) => filename).join(', ')), '']
  return valueCells(value ?? null, port.type, port)
}
