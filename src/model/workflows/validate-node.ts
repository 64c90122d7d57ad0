import type { Limits } from '../limits'
import { formatType } from '../types/format-type'
import type { Port } from '../types/port-type'
import { checkValue } from '../values/check-value'
import { counted, listed, quote } from '../wording'
import { checkConstants } from './constants'
import type { FunctionNode, GraphNode, InputNode, Lookup, Signature, WorkflowNode } from './graph'
import { typeOfInput } from './input-port'
import { adviceOnPorts, portNamed } from './pick'
import type { TypedGraph } from './ports'
import { addFinding, type Finding, type FindingKind, type GraphReport } from './report'

type Note = (kind: FindingKind, reason: string, more?: Partial<Finding>) => void

/** Checks what a node says of itself, its edges aside. */
export function validateNode(
  node: GraphNode,
  typed: TypedGraph,
  { lookup, limits, report }: { lookup: Lookup; limits: Limits; report: GraphReport },
): void {
  const { node_key } = node
  const note: Note = (kind, reason, more) => addFinding(report, kind, { reason, node_key, ...more })
  if (node.node_kind === 'input') validateInput(node, typed, limits, note)
  if (node.node_kind === 'function') validateFunction(node, lookup.function(node.function_version_id), note)
  if (node.node_kind === 'workflow') validateNested(node, lookup, note)
  const inputs = typed.ports.get(node_key)?.inputs
  for (const { path, message } of inputs ? checkConstants(node, inputs).problems : []) {
    note('invalid_constants', message, { port: path })
  }
}

function validateInput(
  { node_key, input_spec }: InputNode,
  typed: TypedGraph,
  limits: Limits,
  note: Note,
): void {
  const stated = typeOfInput(input_spec, limits)
  if (!stated.ok) {
    for (const { path, message } of stated.problems) {
      note('invalid_input_node_types', `Input ${quote(node_key)}${path && `, field ${path}`}: ${message}`)
    }
  } else if (input_spec.default !== undefined) {
    const checked = checkValue(input_spec.default, typed.valueType(node_key), node_key)
    for (const { message } of checked.ok ? [] : checked.problems) {
      note('invalid_defaults', `The default of ${message}`)
    }
  }
}

function validateFunction(node: FunctionNode, signature: Signature | undefined, note: Note): void {
  const name = quote(node.node_key)
  if (!signature) {
    const reason = `${name} uses the function version ${quote(node.function_version_id)}, which does not exist.`
    note('unknown_function_versions', reason)
    return
  }
  if (!signature.portsDeclared) {
    const manifest = manifestLines(signature)
    const reason =
      `${name} uses ${signature.reference}, whose ports were only inferred. ` +
      `Declare them in its manifest, each with its physical type, and deploy it again:\n${manifest}`
    note('missing_io_spec', reason, { manifest })
  }
  validateForEach(node, signature.inputs, note)
}

function validateForEach(
  { node_key, for_each = [], constants = {} }: FunctionNode,
  inputs: Port[],
  note: Note,
): void {
  const subject = `The for_each of ${quote(node_key)}`
  const seen = new Set<string>()
  for (const port of for_each) {
    const refuse = (why: string): void =>
      note('invalid_for_each', `${subject} names ${quote(port)}${why}`, { port })
    if (seen.has(port)) refuse(' twice.')
    else if (!portNamed(inputs, port))
      refuse(`, which is no input of its function.${adviceOnPorts(port, inputs)}`)
    seen.add(port)
  }
  const lists = Object.entries(constants).flatMap(([port, value]) =>
    seen.has(port) && Array.isArray(value) ? [{ port, length: value.length }] : [],
  )
  if (lists.some(({ length }) => length !== lists[0]?.length)) {
    const lengths = lists.map(({ port, length }) => `${port} has ${counted(length, 'item')}`)
    note('invalid_for_each', `${subject} needs lists of equal length, but ${listed(lengths, 'and')}.`)
  }
}

function validateNested(
  { node_key, workflow_version_id: id }: WorkflowNode,
  lookup: Lookup,
  note: Note,
): void {
  const signature = lookup.workflow(id)
  const name = quote(node_key)
  if (!signature) {
    note('unknown_workflow_versions', `${name} uses the workflow version ${quote(id)}, which does not exist.`)
  } else if (lookup.workflowId !== undefined && signature.contains.includes(lookup.workflowId)) {
    const reason = `${name} uses ${signature.reference}, which is or holds a version of this workflow.`
    note('recursive_workflows', `${reason} A workflow cannot contain itself.`)
  }
}

function manifestLines({ name, inputs, outputs }: Signature): string {
  const scalar = (text: string): string => (/^\w+$/.test(text) ? text : JSON.stringify(text))
  const line = ({ name, type, required }: Port): string =>
    `      ${scalar(name)}: { type: ${scalar(formatType(type))}${required ? '' : ', required: false'} }`
  // A manifest takes no Object output, and a function without an annotation shows none at all.
  const declarable = outputs.map((port) => (port.type.kind === 'object' ? { ...port, type: FLOAT } : port))
  return [
    'functions:',
    `  ${scalar(name)}:`,
    inputs.length > 0 ? '    inputs:' : '    inputs: {}',
    ...inputs.map(line),
    '    outputs:',
    ...(outputs.length > 0 ? declarable : [{ name: 'result', type: FLOAT, required: true }]).map(line),
  ].join('\n')
}

const FLOAT: Port['type'] = { kind: 'number', name: 'Float' }
