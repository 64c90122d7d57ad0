import type { Port } from '../types/port-type'
import type { Value, Values } from '../values/value'

interface NodeBase {
  /** Any text that no other node of the graph has. */
  node_key: string
  position_x: number
  position_y: number
  custom_label?: string | null
}

export interface InputSpec {
  label?: string | null
  /** Text such as `list[Force]`, or a struct as an object. */
  type_expr: string | Values
  description?: string | null
  /** True when left out. */
  required?: boolean
  /** As a person would type it: `15 kW`, or a bare number in `unit`. */
  default?: Value
  /** The unit of a bare number. SI when left out. */
  unit?: string | null
}

/** One output, `value`. Its key is its key in a run's inputs. */
export interface InputNode extends NodeBase {
  node_kind: 'input'
  input_spec: InputSpec
}

export interface FunctionNode extends NodeBase {
  node_kind: 'function'
  function_version_id: string
  /** As a person would type them. Null leaves an optional input to the function's default. */
  constants?: Values
  retries?: number
  /** These inputs take lists of equal length. The function runs once per item, and gives lists. */
  for_each?: string[]
}

/** Inputs `condition` and `value`; outputs `then` and `else`. */
export interface IfNode extends NodeBase {
  node_kind: 'if'
}

/** Inputs `a` and `b`; output `value`. */
export interface MergeNode extends NodeBase {
  node_kind: 'merge'
}

/** Its inputs are that workflow's input nodes, and its outputs those of its terminal nodes, as `node.port`. */
export interface WorkflowNode extends NodeBase {
  node_kind: 'workflow'
  workflow_version_id: string
  constants?: Values
}

export type GraphNode = InputNode | FunctionNode | IfNode | MergeNode | WorkflowNode
export type NodeKind = GraphNode['node_kind']

export const NODE_KINDS = ['input', 'function', 'if', 'merge', 'workflow'] as const

export interface GraphEdge {
  source_node_key: string
  /** An output, then any fields to pick from it: `preload.margin`. From a list, each item's is picked. */
  source_port: string
  target_node_key: string
  target_port: string
}

export interface Graph {
  nodes: GraphNode[]
  edges: GraphEdge[]
}

export interface NodePorts {
  inputs: Port[]
  outputs: Port[]
}

/** What a graph needs to know of a version that it pins. */
export interface Signature extends NodePorts {
  /** The id of the function version or workflow version. */
  id: string
  /** The function's name, or the workflow's slug. */
  name: string
  /** As a workflow file names it: `drives@1.0.0/torque`, or `shaft-check@3`. */
  reference: string
  /** False where the ports were only inferred. */
  portsDeclared: boolean
}

/** Made by `signatureOfWorkflow`. It is JSON and never changes, so it can be stored with the version. */
export interface WorkflowSignature extends Signature {
  /** The ids of this workflow and of all that it holds, at any depth. */
  contains: string[]
  /** Its nodes, with those of the workflows that it holds. */
  nodeCount: number
}

/** The versions that a graph pins, fetched beforehand: `pinnedVersions` lists them. */
export interface Lookup {
  function(versionId: string): Signature | undefined
  workflow(versionId: string): WorkflowSignature | undefined
  /** The id of the workflow that the graph is for, which it must not contain. */
  workflowId?: string
}

export const SLUG = /^[a-z0-9](?:[a-z0-9_-]{0,98}[a-z0-9])?$/
export const SLUG_RULE = 'Use up to 100 lower-case letters and digits, with - or _ between them'

export const MOST_RETRIES = 10
