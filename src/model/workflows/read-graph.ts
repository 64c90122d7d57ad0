import { DEFAULT_LIMITS, describeLimit, type Limits } from '../limits'
import { didYouMean } from '../suggest'
import { describeValue } from '../values/describe'
import { getOwn } from '../values/own-keys'
import { isRecord, type Value, type Values } from '../values/value'
import { grouped, listed, quote } from '../wording'
import {
  type Graph,
  type GraphEdge,
  type GraphNode,
  type InputSpec,
  MOST_RETRIES,
  NODE_KINDS,
  type NodeKind,
} from './graph'
import { addFinding, emptyReport, type GraphReport } from './report'

interface Shape<T> {
  wanted: string
  fits(value: Value): value is Value & T
}

const shape = <T>(wanted: string, fits: (value: Value) => boolean): Shape<T> => ({ wanted, fits }) as Shape<T>

const nameOfUpTo = (most: number): Shape<string> =>
  shape(
    `a name of 1 to ${most} characters on one line`,
    (value) => typeof value === 'string' && value.length <= most && /^[^\p{Cc}\p{Cs}]+$/u.test(value),
  )

const KEY = nameOfUpTo(200)
const PORT = nameOfUpTo(1000)
const TEXT = shape<string>('text', (value) => typeof value === 'string')
const NUMBER = shape<number>('a number', Number.isFinite)
const FLAG = shape<boolean>('true or false', (value) => typeof value === 'boolean')
const MAPPING = shape<Values>('a mapping', isRecord)
const LIST = shape<Value[]>('a list', Array.isArray)
const PORTS = shape<string[]>('a list of inputs', (value) => Array.isArray(value) && value.every(PORT.fits))
const KIND = shape<NodeKind>(listed(NODE_KINDS, 'or'), (value) => NODE_KINDS.some((kind) => kind === value))
const RETRIES = shape<number>(
  `a whole number from 0 to ${MOST_RETRIES}`,
  (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MOST_RETRIES,
)

const SPEC_FIELDS = ['label', 'type_expr', 'description', 'required', 'default', 'unit']
const KINDS_WITH: Record<string, NodeKind[]> = {
  constants: ['function', 'workflow'],
  retries: ['function'],
  for_each: ['function'],
}
const SPELLINGS = { constants: /^constants?$/i, retries: /^retr(y|ies)$/i, for_each: /^for[_ -]?each$/i }

/** Reads the fields of one object. Null counts as left out. */
class Fields {
  constructor(
    private readonly record: Values,
    readonly complain: (predicate: string) => void,
  ) {}

  raw(name: string): Value | undefined {
    return getOwn(this.record, name) ?? undefined
  }

  names(): string[] {
    return Object.keys(this.record)
  }

  optional<T>(name: string, { wanted, fits }: Shape<T>): T | undefined {
    const value = this.raw(name)
    if (value === undefined || fits(value)) return value
    this.complain(`needs ${wanted} as its ${name}, but has ${describeValue(value)}.`)
    return undefined
  }

  required<T>(name: string, wanted: Shape<T>): T | undefined {
    if (this.raw(name) === undefined) this.complain(`has no ${name}. Give it ${wanted.wanted}.`)
    return this.optional(name, wanted)
  }
}

export interface GraphReading {
  /** What could be read, with each field in its one form. This is what a version stores. */
  graph: Graph
  report: GraphReport
  /** The keys of the nodes that could not be read. */
  unreadKeys: Set<string>
}

/** Checks the shape of a graph, and nothing that needs to know its functions. */
export function readGraph(value: unknown, limits: Limits = DEFAULT_LIMITS): GraphReading {
  const reading: GraphReading = {
    graph: { nodes: [], edges: [] },
    report: emptyReport(),
    unreadKeys: new Set(),
  }
  const { graph, report } = reading
  const whole = fieldsOf(value, 'The graph', report)
  const nodes = whole?.required('nodes', LIST) ?? []
  if (nodes.length > limits.workflowNodes) {
    addFinding(report, 'too_many_nodes', { reason: tooManyNodes(nodes.length, limits) })
    return reading
  }
  const keys = new Set<string>()
  for (const [index, item] of nodes.entries()) {
    const key = isRecord(item) && typeof item.node_key === 'string' ? item.node_key : undefined
    const fields = fieldsOf(item, `Node ${key ? quote(key) : index + 1}`, report, key)
    const node = fields && readNode(fields)
    if (key === undefined) continue
    if (keys.has(key)) {
      const reason = `Two nodes have the key ${quote(key)}. Rename one.`
      addFinding(report, 'duplicate_node_keys', { reason, node_key: key })
    } else if (node) graph.nodes.push(node)
    else reading.unreadKeys.add(key)
    keys.add(key)
  }
  for (const [index, item] of (whole?.optional('edges', LIST) ?? []).entries()) {
    const fields = fieldsOf(item, `Edge ${index + 1}`, report)
    const edge = fields && readEdge(fields)
    if (edge) graph.edges.push(edge)
  }
  return reading
}

export function tooManyNodes(count: number, limits: Limits): string {
  return `The workflow has ${grouped(count)} nodes, more than ${describeLimit(limits, 'workflowNodes')}.`
}

function fieldsOf(value: unknown, subject: string, report: GraphReport, key?: string): Fields | undefined {
  const complain = (predicate: string): void =>
    addFinding(report, 'malformed', { reason: `${subject} ${predicate}`, ...(key ? { node_key: key } : {}) })
  if (isRecord(value)) return new Fields(value, complain)
  complain(`must be a mapping, but is ${describeValue(value)}.`)
  return undefined
}

function readNode(fields: Fields): GraphNode | undefined {
  const [node_key, node_kind] = [fields.required('node_key', KEY), fields.required('node_kind', KIND)]
  const place = {
    position_x: fields.optional('position_x', NUMBER) ?? 0,
    position_y: fields.optional('position_y', NUMBER) ?? 0,
    custom_label: fields.optional('custom_label', TEXT) ?? null,
  }
  if (node_key === undefined || node_kind === undefined) return undefined
  complainOfSlips(fields)
  const constants = fields.optional('constants', MAPPING) ?? {}
  const [retries, for_each] = [fields.optional('retries', RETRIES), fields.optional('for_each', PORTS)]
  const options = {
    ...(Object.keys(constants).length > 0 && { constants }),
    ...(retries ? { retries } : {}),
    ...(for_each?.length ? { for_each } : {}),
  }
  for (const name of Object.keys(options)) {
    const kinds = KINDS_WITH[name] ?? []
    if (!kinds.includes(node_kind)) fields.complain(`has ${name}, which only a ${listed(kinds, 'or')} takes.`)
  }
  if (node_kind === 'input') {
    const input_spec = readInputSpec(fields)
    return input_spec && { node_key, node_kind, ...place, input_spec }
  }
  if (node_kind === 'function') {
    const id = fields.required('function_version_id', KEY)
    return id ? { node_key, node_kind, ...place, function_version_id: id, ...options } : undefined
  }
  if (node_kind !== 'workflow') return { node_key, node_kind, ...place }
  const id = fields.required('workflow_version_id', KEY)
  return id ? { node_key, node_kind, ...place, workflow_version_id: id, ...options } : undefined
}

/** Clients send fields of their own, such as `id`. But `foreach` or `retry` is one of ours, and must not be lost. */
function complainOfSlips(fields: Fields): void {
  for (const name of fields.names()) {
    const meant = Object.entries(SPELLINGS).find(([, spelling]) => spelling.test(name))?.[0] ?? name
    if (meant !== name) fields.complain(`has the unknown field ${quote(name)}. Did you mean "${meant}"?`)
  }
}

function readInputSpec(node: Fields): InputSpec | undefined {
  const record = node.required('input_spec', MAPPING)
  if (!record) return undefined
  // A misspelt `unit` must not leave the input in SI unnoticed.
  for (const name of Object.keys(record).filter((name) => !SPEC_FIELDS.includes(name))) {
    node.complain(`has the unknown field ${quote(name)} in its input_spec.${didYouMean(name, SPEC_FIELDS)}`)
  }
  const fields = new Fields(record, node.complain)
  const given = fields.raw('default')
  return {
    label: fields.optional('label', TEXT) ?? null,
    // Whatever this is, the check of its type reports it.
    type_expr: (fields.raw('type_expr') ?? '') as InputSpec['type_expr'],
    description: fields.optional('description', TEXT) ?? null,
    required: fields.optional('required', FLAG) ?? true,
    ...(given !== undefined && { default: given }),
    unit: fields.optional('unit', TEXT) || null,
  }
}

function readEdge(fields: Fields): GraphEdge | undefined {
  const edge = {
    source_node_key: fields.required('source_node_key', KEY),
    source_port: fields.required('source_port', PORT),
    target_node_key: fields.required('target_node_key', KEY),
    target_port: fields.required('target_port', PORT),
  }
  return Object.values(edge).includes(undefined) ? undefined : (edge as GraphEdge)
}

/** The ids that a `Lookup` for this graph must know. */
export function pinnedVersions(
  value: unknown,
  limits: Limits = DEFAULT_LIMITS,
): { functions: string[]; workflows: string[] } {
  const [functions, workflows] = [new Set<string>(), new Set<string>()]
  for (const node of readGraph({ nodes: isRecord(value) ? value.nodes : [] }, limits).graph.nodes) {
    if (node.node_kind === 'function') functions.add(node.function_version_id)
    if (node.node_kind === 'workflow') workflows.add(node.workflow_version_id)
  }
  return { functions: [...functions], workflows: [...workflows] }
}
