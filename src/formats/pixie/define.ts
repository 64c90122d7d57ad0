import valid from 'semver/functions/valid'
import type { FunctionDefinition, PackageDefinition } from '../../model/definition'
import type { ServiceEnvironment } from '../../model/environments/service'
import type { Port } from '../../model/types/port-type'
import { schemaFromPorts } from '../../model/types/write-schema'
import { hashOfSchema } from '../../runtimes/service/schema-hash'
import type { Tool } from './tool-json'

const turnField = (name: string): Port => ({ name, type: { kind: 'string' }, required: true })

const MESSAGES: Port = {
  name: 'messages',
  label: 'Messages',
  description: 'Every turn of the conversation so far, the newest last.',
  type: { kind: 'list', item: { kind: 'struct', fields: ['role', 'content'].map(turnField), open: true } },
  required: true,
}

/** A tool is a package with one function. */
export function defineTool(tool: Tool, environment: ServiceEnvironment): PackageDefinition {
  const { id, name, description, icon, category, tags, secrets, archived } = tool
  const version = tool.version?.trim().replace(/^v/, '') ?? ''
  return {
    name: id,
    title: name.trim() || undefined,
    version: /^\d/.test(version) && valid(version) ? version : null,
    description,
    icon,
    category,
    author: null,
    license: null,
    tags,
    visibility: 'private',
    archived,
    retainedJobs: tool.retainRuns,
    secrets,
    optionalGroups: [...new Set([...environment.project.extras, ...environment.project.groups])],
    keepsData: true,
    environment,
    functions: [defineRun(tool)],
  }
}

function defineRun(tool: Tool): FunctionDefinition {
  const inputs = tool.layout === 'chat' ? withMessages(tool.inputs) : tool.inputs
  const { outputs } = tool
  return {
    name: 'run',
    description: tool.description,
    entry: {
      kind: 'service',
      script: tool.entrypoint,
      transport: tool.inputTransport,
      warmSeconds: tool.pinnedWarm ? null : tool.warmKeepSeconds,
      servesFiles: tool.providesFileEndpoint,
      schemaHash: hashOfSchema(tool.written),
    },
    inputs,
    outputs,
    portsDeclared: true,
    outputsEnforced: true,
    acceptsUnknownInputs: false,
    inputsSchema: schemaFromPorts(inputs),
    outputsSchema: schemaFromPorts(outputs),
    inputsSchemaAuthored: false,
    resources: { cpu: tool.cpu, memoryMb: tool.maxMemoryMb, timeoutSeconds: tool.maxRuntimeSeconds },
    retries: 0,
    layout: tool.layout === 'form' ? undefined : tool.layout,
    cache: tool.cache,
    oneAtATime: tool.concurrent ? undefined : true,
  }
}

/** A caller gives `messages`, or `prompt` where the tool declares one. The runtime makes each from the other. */
function withMessages(declared: Port[]): Port[] {
  const others = declared.filter(({ name }) => name !== 'messages')
  const filledIn = ({ name }: Port): boolean => name === 'prompt' || name === 'history'
  return [
    { ...MESSAGES, required: !others.some(({ name }) => name === 'prompt') },
    ...others.map((port) => (filledIn(port) ? { ...port, required: false } : port)),
  ]
}
