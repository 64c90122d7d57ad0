import type { NamedValue } from '../../model/compare/compare-values'
import { bareUnit } from '../../model/units/quantities'
import { counted } from '../../model/wording'
import type { Conversion, PlanNode } from '../../model/workflows/plan-types'
import type { NodeState } from '../../store/workflows/run-record'
import { nodeOutputs, type RunCalculation } from '../calculations/calculation'
import { filesIn } from '../workflows/file-values'
import type { Block } from './blocks'
import { type Arrow, type Box, graphBlock } from './graph'
import { readableText } from './value-text'

const VALUES_PER_BOX = 4

export const NODE_ENDINGS: Record<NodeState['status'], string> = {
  success: 'completed',
  failed: 'failed',
  skipped: 'skipped: its branch was not taken',
  cancelled: 'did not run',
  pending: 'did not run',
  running: 'did not finish',
}

export const stateOf = ({ record }: RunCalculation, key: string): NodeState =>
  record.nodeStates?.get(key) ?? { status: 'cancelled' }

export const whatRuns = (node: PlanNode): string => ('reference' in node ? node.reference : node.kind)

/** @example unitChanges(edge.conversion) // ['mm → m'] */
export function unitChanges(conversion: Conversion | null): string[] {
  if (conversion === null) return []
  if (conversion.kind === 'items') return unitChanges(conversion.item)
  if (conversion.kind === 'fields') return conversion.fields.flatMap(([, field]) => unitChanges(field))
  const [from, to] = [bareUnit(conversion.from), bareUnit(conversion.to)]
  return from !== null && to !== null && from !== to ? [`${from} → ${to}`] : []
}

/** A file by its name, and what is large by its kind. */
export function briefly({ value, port }: NamedValue): string {
  const [file] = filesIn(value, port?.type)
  if (file && [value].flat().length === 1) return file.filename
  if (Array.isArray(value) && value.length !== 1) return counted(value.length, 'item')
  const isShape = typeof value === 'object' && value !== null && !Array.isArray(value)
  return isShape ? (port?.widget?.kind.replace('_', ' ') ?? '{…}') : readableText(value, port?.type, port)
}

/** Each node with its first values, and each edge with its conversions. */
export function runGraph(run: RunCalculation): Promise<Block> {
  const { plan, inputs, files } = run
  const inputBoxes = plan.inputs.map(({ name }): Box => {
    const input = inputs.find((one) => one.name === name)
    const value = input ? briefly(input) : (files.get(`inputs/${name}`)?.filename ?? 'not given')
    return { key: name, title: name, lines: [value], look: 'input' }
  })
  const nodeBoxes = plan.nodes.map((node): Box => {
    const { status } = stateOf(run, node.key)
    const values = nodeOutputs(run.record, node).map((one) => `${one.name} = ${briefly(one)}`)
    const more = values.length - VALUES_PER_BOX
    const shown = more > 1 ? [...values.slice(0, VALUES_PER_BOX), `and ${more} more`] : values
    const look = status === 'success' ? 'done' : status === 'failed' ? 'failed' : 'idle'
    return { key: node.key, title: node.key, lines: look === 'done' ? shown : [NODE_ENDINGS[status]], look }
  })
  const arrows = plan.nodes.flatMap(({ key, edges }) =>
    [...Map.groupBy(edges, (edge) => edge.source_node_key)].map(([from, parallel]): Arrow => {
      const changes = new Set(parallel.flatMap(({ conversion }) => unitChanges(conversion)))
      return { from, to: key, label: [...changes].join(', ') }
    }),
  )
  return graphBlock([...inputBoxes, ...nodeBoxes], arrows)
}
