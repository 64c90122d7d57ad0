import { Document, isScalar, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml'
import { writeJson } from '../json'
import type { Port } from '../types/port-type'
import { isRecord, type Value } from '../values/value'
import { constantsOf, mayBeOmitted } from './constants'
import type { Graph, GraphEdge, GraphNode, InputNode, Lookup } from './graph'
import { portNamed } from './pick'
import { signatureOfNode } from './ports'
import { INPUTS } from './yaml-form'

type Part = Scalar | YAMLMap | YAMLSeq
type Entry = [key: string, part: Part | Value | undefined]

/** The library writes 1e20 in full, which would be read back as an integer. */
const EXACT_NUMBER = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^(?!)/,
  identify: (value: unknown) => typeof value === 'number',
  resolve: Number,
  stringify: ({ value }: Scalar) => writeJson(value),
}

export interface NamedGraph {
  slug: string
  name?: string | null
  description?: string | null
  graph: Graph
}

/** A workflow as a file, with a line for each wire. The order in which edges were drawn plays no part. */
export function graphToYaml(
  { slug, name, description, graph }: NamedGraph,
  lookup: Lookup,
  { positions = true }: { positions?: boolean } = {},
): string {
  const inputs = graph.nodes.filter((node) => node.node_kind === 'input')
  const others = graph.nodes.filter((node) => node.node_kind !== 'input')
  const inputKeys = new Set(inputs.map(({ node_key }) => node_key))
  const incoming = Map.groupBy(graph.edges, (edge) => edge.target_node_key)
  const wiresInto = ({ node_key }: GraphNode): Entry[] =>
    (incoming.get(node_key) ?? []).map((edge) => [edge.target_port, sourcePart(edge, inputKeys)])
  const placed = positions ? [...inputs, ...others] : []
  const document = new Document(null, { customTags: (tags) => [EXACT_NUMBER, ...tags] })
  document.contents = mapping([
    ['workflow', slug],
    ['name', name && name !== slug ? name : undefined],
    ['description', description || undefined],
    [INPUTS, section(inputs.map((node) => [node.node_key, inputPart(node)]))],
    ['nodes', section(others.map((node) => [node.node_key, nodePart(node, wiresInto(node), lookup)]))],
    ['positions', section(placed.map((node) => [node.node_key, [node.position_x, node.position_y]]))],
  ])
  const text = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true })
  // JSON leaves these unescaped, and they stand only within double quotes.
  return text.replace(
    /[\x7f-\x9f\u2028\u2029\ufeff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Whether two graphs differ only in what a file does not keep, such as the order of their edges. */
export function isSameGraph(a: Graph, b: Graph, lookup: Lookup): boolean {
  return graphToYaml({ slug: '', graph: a }, lookup) === graphToYaml({ slug: '', graph: b }, lookup)
}

function inputPart({ input_spec: spec, custom_label }: InputNode): YAMLMap {
  return mapping([
    ['type', spec.type_expr],
    ['unit', spec.unit || undefined],
    ['default', spec.default ?? undefined],
    ['required', spec.required === false ? false : undefined],
    ['label', spec.label ?? undefined],
    ['description', spec.description ?? undefined],
    ['node_label', custom_label ?? undefined],
  ])
}

function nodePart(node: GraphNode, wires: Entry[], lookup: Lookup): YAMLMap {
  const signature = signatureOfNode(node, lookup)
  const inputs = signature?.inputs ?? []
  // An import gives every optional input that the file leaves out its null again.
  const constants = Object.entries(constantsOf(node)).filter(([name, value]) => {
    const port = portNamed(inputs, name)
    return value !== null || !port || !mayBeOmitted(port)
  })
  const isFunction = node.node_kind === 'function'
  return mapping([
    ['function', isFunction ? (signature?.reference ?? node.function_version_id) : undefined],
    [
      'workflow',
      node.node_kind === 'workflow' ? (signature?.reference ?? node.workflow_version_id) : undefined,
    ],
    ['kind', node.node_kind === 'if' || node.node_kind === 'merge' ? node.node_kind : undefined],
    ['label', node.custom_label ?? undefined],
    ['for_each', isFunction && node.for_each?.length ? node.for_each : undefined],
    ['retries', (isFunction && node.retries) || undefined],
    ['with', section(inOrderOf(inputs, wires))],
    ['constants', section(inOrderOf(inputs, constants))],
  ])
}

/** Without a signature, as for `if` and `merge`, the alphabet gives the order. */
function inOrderOf(ports: Port[], entries: Entry[]): Entry[] {
  const ranks = new Map(ports.map(({ name }, rank) => [name, rank]))
  const rank = (name: string): number => ranks.get(name) ?? ports.length
  return entries.toSorted(([a], [b]) => rank(a) - rank(b) || Number(a > b) - Number(a < b))
}

function sourcePart({ source_node_key: node, source_port: port }: GraphEdge, inputKeys: Set<string>): Value {
  if (node.includes('.') || port.startsWith('.')) return { node, port }
  if (inputKeys.has(node) && /^value(?:\.|$)/.test(port))
    return `${INPUTS}.${node}${port.slice('value'.length)}`
  // `1.5` would be a number.
  return node === INPUTS || (/^[-+]?\d+$/.test(node) && /^\d/.test(port)) ? { node, port } : `${node}.${port}`
}

function section(entries: Entry[]): YAMLMap | undefined {
  return entries.length > 0 ? mapping(entries) : undefined
}

function mapping(entries: Entry[]): YAMLMap {
  const map = new YAMLMap()
  for (const [key, part] of entries) {
    if (part !== undefined)
      map.items.push(new Pair(valuePart(key), part instanceof YAMLMap ? part : valuePart(part as Value)))
  }
  return map
}

/** A value stands on one line, but for a list of mappings or lists, which has a line for each. */
function valuePart(value: Value, inline = false): Part {
  if (Array.isArray(value)) {
    const list = new YAMLSeq()
    list.items = value.map((item) => valuePart(item, true))
    list.flow = inline || list.items.every(isScalar)
    return list
  }
  if (isRecord(value)) {
    const map = new YAMLMap()
    map.items = Object.entries(value).map(([key, item]) => new Pair(valuePart(key), valuePart(item, true)))
    map.flow = true
    return map
  }
  const scalar = new Scalar(value)
  if (typeof value === 'string' && /^<<$|^\s|\s$|\p{C}|[\u2028\u2029]/u.test(value))
    scalar.type = 'QUOTE_DOUBLE'
  return scalar
}
