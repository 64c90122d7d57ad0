import type { Limits } from '../limits'
import type { Port } from '../types/port-type'
import { setOwn } from '../values/own-keys'
import type { Values } from '../values/value'
import { quote } from '../wording'
import type { YamlEntry } from '../yaml'
import { mayBeOmitted } from './constants'
import type { GraphEdge, InputSpec } from './graph'
import { typeOfInput } from './input-port'
import { portNamed } from './pick'
import { type Entries, INPUTS, type YamlForm } from './yaml-form'
import type { FileVersions } from './yaml-versions'

const INPUT_FIELDS = ['type', 'unit', 'default', 'required', 'label', 'description', 'node_label']
const KIND_FIELDS = ['function', 'workflow', 'kind']
const NODE_FIELDS = [...KIND_FIELDS, 'label', 'for_each', 'retries', 'with', 'constants']

/** A node as the file gives it. `readGraph` checks the fields that have the same form in a graph. */
export interface FileNode {
  node: Values & { node_key: string }
  edges: GraphEdge[]
  line: number
  /** The line that feeds each input. */
  portLines: Map<string, number>
}

export function readInput(entry: YamlEntry, form: YamlForm, limits: Limits): FileNode {
  // `power: Power` is short for `power: { type: Power }`.
  const fields: Entries =
    entry.node.kind === 'scalar' ? new Map([['type', entry]]) : form.mapping(entry, INPUT_FIELDS)
  const type_expr = form.value(fields.get('type'))
  if (type_expr === null)
    form.complain(entry, `The input ${quote(entry.key)} needs a type, as in { type: Length }.`)
  const text = (name: string): string | null => form.text(fields.get(name)) ?? null
  const type = typeOfInput({ type_expr } as InputSpec, limits)
  const input_spec = {
    label: text('label'),
    type_expr,
    description: text('description'),
    required: form.value(fields.get('required')),
    default: form.value(fields.get('default'), type.ok ? type.value : undefined),
    unit: text('unit'),
  }
  const node = { node_key: entry.key, node_kind: 'input', custom_label: text('node_label'), input_spec }
  return { node, edges: [], line: entry.line, portLines: new Map() }
}

export async function readNode(entry: YamlEntry, form: YamlForm, versions: FileVersions): Promise<FileNode> {
  const fields = form.mapping(entry, NODE_FIELDS)
  const { kind, inputs } = await readKind(entry, fields, form, versions)
  const [wires, given] = [form.mapping(fields.get('with')), form.mapping(fields.get('constants'))]
  const for_each = form.names(fields.get('for_each'))
  const each = new Set(for_each)
  const constants: Values = {}
  for (const constant of given.values()) {
    const item = portNamed(inputs, constant.key)?.type
    const type = item && each.has(constant.key) ? { kind: 'list' as const, item } : item
    setOwn(constants, constant.key, form.value(constant, type))
  }
  for (const { name } of inputs.filter(mayBeOmitted)) {
    if (!wires.has(name) && !given.has(name) && !each.has(name)) setOwn(constants, name, null)
  }
  const node = {
    node_key: entry.key,
    ...kind,
    custom_label: form.text(fields.get('label')) ?? null,
    constants,
    retries: form.value(fields.get('retries')),
    for_each,
  }
  const edges = [...wires.values()].flatMap((wire) => {
    const source = readSource(wire, form)
    return source ? [{ ...source, target_node_key: entry.key, target_port: wire.key }] : []
  })
  const portLines = new Map([...given.values(), ...wires.values()].map(({ key, line }) => [key, line]))
  return { node, edges, line: entry.line, portLines }
}

async function readKind(
  entry: YamlEntry,
  fields: Entries,
  form: YamlForm,
  versions: FileVersions,
): Promise<{ kind: Values; inputs: Port[] }> {
  const [stated, other] = KIND_FIELDS.flatMap((name) => fields.get(name) ?? [])
  if (stated && !other && stated.key !== 'kind') {
    const signature = await versions.pin(entry.key, stated)
    const id = signature?.id ?? (form.text(stated) || 'unknown')
    return {
      kind: { node_kind: stated.key, [`${stated.key}_version_id`]: id },
      inputs: signature?.inputs ?? [],
    }
  }
  const node_kind = other ? undefined : form.text(stated)
  if (node_kind === 'if' || node_kind === 'merge') return { kind: { node_kind }, inputs: [] }
  const choices = '"function: package/name", "workflow: slug", "kind: if" and "kind: merge"'
  form.complain(stated ?? entry, `The node ${quote(entry.key)} needs exactly one of ${choices}.`)
  return { kind: {}, inputs: [] }
}

type EdgeSource = Pick<GraphEdge, 'source_node_key' | 'source_port'>

function readSource(wire: YamlEntry, form: YamlForm): EdgeSource | undefined {
  if (wire.node.kind === 'map') {
    const fields = form.mapping(wire, ['node', 'port'])
    const [source_node_key, source_port] = [form.text(fields.get('node')), form.text(fields.get('port'))]
    if (source_node_key && source_port) return { source_node_key, source_port }
  } else if (wire.node.kind === 'scalar') {
    const [first, second, ...rest] = wire.node.text.split('.')
    if (first === INPUTS && second)
      return { source_node_key: second, source_port: ['value', ...rest].join('.') }
    if (first && second && !/^[-+]?\d+\.\d+(?: |$)/.test(wire.node.text)) {
      return { source_node_key: first, source_port: [second, ...rest].join('.') }
    }
  }
  const ways = 'inputs.NAME, NODE.PORT or { node: NODE, port: PORT }'
  return form.complain(
    wire,
    `${quote(wire.key)} needs a source: ${ways}. A fixed value goes under "constants".`,
  )
}
