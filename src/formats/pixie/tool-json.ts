import type { SecretSpec } from '../../model/definition'
import { ENV_KEY } from '../../model/env-file'
import { describeLimit, type Limits } from '../../model/limits'
import { readTestJson } from '../../model/test-json'
import { readText } from '../../model/text'
import { isRecord, type Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import { isPackageName } from '../names'
import { pathInPackage } from '../package-files'
import { Fields, type ToolFinding } from './fields'
import { readInputs, readOutputs, type ToolPort } from './tool-ports'

export type { ToolFinding }

/** tool.json, checked, with its defaults filled in. */
export interface Tool {
  /** The file as it was written, which `/schema` should give. */
  written: Values
  id: string
  name: string
  description: string
  /** As written: it may be no semantic version. */
  version: string | null
  icon: string | undefined
  category: string | undefined
  tags: string[]
  archived: boolean
  layout: 'form' | 'chat' | 'split'
  inputs: ToolPort[]
  outputs: ToolPort[]
  secrets: SecretSpec[]
  entrypoint: string
  inputTransport: 'json' | 'multipart'
  warmKeepSeconds: number
  pinnedWarm: boolean
  /** A tool states none, and gets the most that a job may have. */
  cpu: number
  maxMemoryMb: number
  maxRuntimeSeconds: number
  concurrent: boolean
  cache?: boolean
  validatorTimeoutOverride: number | null
  retainRuns: number
  providesFileEndpoint: boolean
}

export interface ReadTool {
  /** Null exactly when a finding is a failure. */
  tool: Tool | null
  /** Known even when something else is wrong. */
  id: string | null
  findings: ToolFinding[]
}

/** They stay in the version's own tool.json, and change nothing. */
const HINTS = [
  '$schema',
  'schema_version',
  'requires_data_persistence',
  'package',
  'workspace_default',
  'provides_autocomplete',
]

/** Reads and checks the bytes of a tool.json, and finds all its faults at once. */
export function readToolJson(bytes: Uint8Array, limits: Limits): ReadTool {
  const findings: ToolFinding[] = []
  const written = parse(bytes, limits)
  if (Array.isArray(written)) {
    for (const message of written) findings.push({ check: 'tool_json_parses', status: 'fail', message })
    return { tool: null, id: null, findings }
  }
  const top = new Fields(written, '', findings)
  const id = readId(top)
  const tool = { written, id: id ?? '', ...readDisplay(top), ...readPorts(top), ...readRunning(top, limits) }
  top.allow(HINTS)
  top.warnOfRest()
  return { tool: findings.some(({ status }) => status === 'fail') ? null : tool, id, findings }
}

/** The object, or what keeps it from being read. */
function parse(bytes: Uint8Array, limits: Limits): Values | string[] {
  if (bytes.length > limits.manifestBytes) {
    return [`tool.json is larger than ${describeLimit(limits, 'manifestBytes')}.`]
  }
  const read = readText(bytes)
  if (!read.ok) return read.problems.map(({ message }) => `tool.json: ${message}`)
  const text = read.value
  if (text.trim() === '') return ['tool.json is empty. It needs id, name, inputs and outputs.']
  const { value, problems } = readTestJson(text, limits)
  if (problems.length > 0)
    return problems.map(({ line, message }) => `tool.json${line ? `:${line}` : ''}: ${message}`)
  return isRecord(value) ? value : ['tool.json must hold one object, with id, name, inputs and outputs.']
}

function readId(top: Fields): string | null {
  const id = top.requiredText('id', 'a name in kebab case, such as "beam-check"', isPackageName)
  if (id !== undefined && !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(id)) {
    top.warn('id', `is ${quote(id)}. Use lower-case letters and digits, with "-" between words.`)
  }
  return id ?? null
}

type Display = Pick<
  Tool,
  'name' | 'description' | 'version' | 'icon' | 'category' | 'tags' | 'archived' | 'layout'
>

function readDisplay(top: Fields): Display {
  const version = top.any('version')
  return {
    name: top.requiredText('name') ?? '',
    description: top.text('description') ?? '',
    version: typeof version === 'number' ? String(version) : (top.text('version') ?? null),
    icon: top.text('icon') || undefined,
    category: top.text('category') || undefined,
    tags: [...new Set(top.texts('tags'))],
    archived: top.flag('archived') ?? false,
    layout: top.choice('layout', ['form', 'chat', 'split']) ?? 'form',
  }
}

function readPorts(top: Fields): Pick<Tool, 'inputs' | 'outputs'> {
  for (const key of ['inputs', 'outputs']) {
    if (top.any(key) === undefined) top.fail(key, 'is missing. It needs a list, which may be empty.')
  }
  return { inputs: readInputs(top.objects('inputs')), outputs: readOutputs(top.objects('outputs')) }
}

function readRunning(
  top: Fields,
  limits: Limits,
): Omit<Tool, keyof Display | 'written' | 'id' | 'inputs' | 'outputs'> {
  // A tool that asks for more than this server gives still runs, with what there is.
  function limited(key: string, usual: number, limit: 'jobMemoryMb' | 'jobSeconds'): number {
    const stated = top.amount(key)
    if (stated !== undefined && stated > limits[limit]) {
      top.warn(key, `is ${stated}, but the tool is held to ${describeLimit(limits, limit)}.`)
    }
    return Math.min(stated ?? usual, limits[limit])
  }
  const entrypoint = pathInPackage(top.text('entrypoint') ?? 'main.py')
  if (entrypoint === null) top.fail('entrypoint', 'leads out of the folder. Give a relative path within it.')
  return {
    secrets: readSecrets(top.objects('secrets')),
    entrypoint: entrypoint ?? '',
    inputTransport: top.choice('input_transport', ['json', 'multipart']) ?? 'json',
    warmKeepSeconds: top.amount('warm_keep_seconds', '0 or more') ?? 300,
    pinnedWarm: top.flag('pinned_warm') ?? false,
    cpu: limits.jobCpu,
    maxMemoryMb: limited('max_memory_mb', 512, 'jobMemoryMb'),
    maxRuntimeSeconds: limited('max_runtime_seconds', 60, 'jobSeconds'),
    cache: top.flag('cache') || undefined,
    concurrent: top.flag('concurrent') ?? true,
    validatorTimeoutOverride: top.amount('validator_timeout_override') ?? null,
    retainRuns: top.amount('retain_runs', '0 or more') ?? 100,
    providesFileEndpoint: top.flag('provides_file_endpoint') ?? false,
  }
}

function readSecrets(items: Fields[]): SecretSpec[] {
  const secrets = new Map<string, SecretSpec>()
  for (const item of items) {
    const key = item.requiredText('key', 'a name such as API_KEY', (text) => ENV_KEY.test(text))
    const [description, label] = [item.text('description'), item.text('label')]
    const required = item.flag('required') ?? false
    item.warnOfRest()
    if (key !== undefined) secrets.set(key, { key, description: description ?? label ?? '', required })
  }
  return [...secrets.values()]
}
