import type { NumberType, Port } from '../types/port-type'
import type { Values } from '../values/value'
import type { GraphEdge, NodePorts } from './graph'

/** What happens to the numbers within a value. Parts that it does not name pass untouched. */
export type Conversion =
  /** `keepsText` leaves `30°` as it was typed, for the last edge on its way to convert just once. */
  | { kind: 'number'; from: NumberType; to: NumberType; keepsText: boolean }
  | { kind: 'items'; item: Conversion }
  | { kind: 'fields'; fields: [name: string, conversion: Conversion][] }

export interface PlanEdge extends GraphEdge {
  /** The source's output: `source_port` without the fields that it picks. Give its value to `carry`. */
  output: string
  pick: string[]
  /** Where that output is a table, which is carried as its rows: their columns. */
  columns?: Port[]
  conversion: Conversion | null
}

interface PlanNodeBase extends NodePorts {
  key: string
  label: string
  /** The edges into it, one for each input that has no constant. */
  edges: PlanEdge[]
  /** It feeds no other node. */
  terminal: boolean
}

export interface PlanFunction extends PlanNodeBase {
  kind: 'function'
  function_version_id: string
  reference: string
  /** Checked and in the units of their ports. An input left to its default is not among them. */
  constants: Values
  retries: number
  /** Empty for a function that runs once. `inputs` and `outputs` are already lists where this makes them so. */
  for_each: string[]
}

export interface PlanWorkflow extends PlanNodeBase {
  kind: 'workflow'
  workflow_version_id: string
  reference: string
  /** Checked. With what its edges carry, they are what `checkRunInputs` takes for that workflow's plan. */
  constants: Values
}

export interface PlanBranch extends PlanNodeBase {
  kind: 'if' | 'merge'
}

export type PlanNode = PlanFunction | PlanWorkflow | PlanBranch

/** A valid graph with all its types and conversions worked out. It is JSON. */
export interface Plan {
  /** One for each input node, named by its key: what the run form shows. */
  inputs: Port[]
  /** The default of each input that has one, as it was typed. */
  defaults: Values
  /** All nodes but the inputs, each after those that feed it. */
  nodes: PlanNode[]
  /** What it gives as a node of another workflow: the output `name` is `port` of the terminal `node`. */
  outputs: { name: string; node: string; port: string }[]
}
