import {
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  type ReadResourceResult,
  ResourceNotFoundError,
  Server,
  type Tool,
} from '@modelcontextprotocol/server'
import { version } from '../../../package.json'
import { type ApiClient, ApiError } from '../../client/api-client'
import { unlessMissing } from '../../client/find-record'
import { formatBytes } from '../../model/byte-size'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import type { Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import { readCatalogue } from './catalogue'
import { describeTool } from './describe-tool'
import { filenameOf, readPart, routeOf, textOf } from './files'
import { follow } from './follow'
import { ListWatch } from './list-watch'
import { ListedUnits } from './listed-units'
import { outcomeOf } from './outcome'
import { OWN_TOOLS, type ToolCall } from './own-tools'
import { mimeTypeOf, toolError, toolResult } from './result'
import { startTarget } from './start'

export interface McpOptions {
  /** How long a call waits for its job, before it answers with the id alone. */
  waitSeconds?: number
  /** The real path of a folder whose files may be given by path. */
  folder?: string
  /** For a connection that lasts: how often to look whether the tools have changed, and to tell the client. */
  lookMs?: number
  /** For servers that last one request, and so must share what was listed. */
  listed?: ListedUnits
  /** Is told of each call, for a process that must not end before the call has cancelled its job. */
  onCall?(call: Promise<unknown>): void
}

interface Session {
  folder?: string
  watch?: ListWatch
  listed: ListedUnits
}

/** Clients give up on a call after 60 s. */
const DEFAULT_WAIT_SECONDS = 50
/** In base64 this stays under the 10 MB that clients take as one message. */
const LARGEST_RESOURCE = 6 * 1024 * 1024

const INSTRUCTIONS = `Each tool runs a checked, versioned calculation. Use one rather than working its numbers out yourself.
Where an input has a unit, give the value as text with the user's own unit, such as "12 mm", and leave the conversion to the tool. A bare number is read in the unit that the input names.
Report each output with its unit, and quote the job_id or run_id and the version, so that the numbers can be traced.
"Infinity", "-Infinity", "NaN" and integers beyond 2^53 are text, in both directions.`

async function listTools(api: ApiClient, { folder, watch, listed }: Session): Promise<Tool[]> {
  const { catalogue, sources } = await readCatalogue(api)
  const tools: Tool[] = []
  for (const [name, read] of catalogue) {
    const target = await unlessMissing(read())
    if (!target) continue
    listed.remember(target)
    tools.push(describeTool(name, target, folder))
  }
  watch?.onListed(sources)
  return [...tools, ...OWN_TOOLS.map(({ tool }) => tool)]
}

async function callTool(
  name: string,
  args: Values,
  call: ToolCall,
  session: Session,
): Promise<CallToolResult> {
  const own = OWN_TOOLS.find(({ tool }) => tool.name === name)
  if (own) return own.call(args, call)
  const { api, waitSeconds, request } = call
  const { catalogue, faults } = await (session.watch?.look() ?? readCatalogue(api))
  const target = await catalogue.get(name)?.()
  if (!target) {
    const message = `There is no tool ${quote(name)}.${didYouMean(name, catalogue.keys())}`
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, [message, ...faults].join('\n'))
  }
  const route = await startTarget(api, target, args, session)
  const record = await follow(api, route, waitSeconds, request)
  // The caller has not been told the id, so nobody else would stop it.
  if (request.signal.aborted) await api.post(`${route}/cancel`)
  return toolResult(api, await outcomeOf(api, record))
}

async function readResource(api: ApiClient, uri: string): Promise<ReadResourceResult> {
  let response: Response
  try {
    response = await api.send('GET', routeOf(uri))
  } catch (error) {
    const isMissing = error instanceof Refusal || (error instanceof ApiError && error.status === 404)
    throw isMissing ? new ResourceNotFoundError(uri, error.message) : error
  }
  const bytes = await readPart(response, 0, LARGEST_RESOURCE + 1)
  if (bytes.length > LARGEST_RESOURCE) {
    const message = `The file is larger than ${formatBytes(LARGEST_RESOURCE)}. Download it from /api${routeOf(uri)}.`
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, message)
  }
  const text = textOf(bytes)
  const content = text === null ? { blob: bytes.toBase64() } : { text }
  return { contents: [{ uri, mimeType: mimeTypeOf(filenameOf(response)), ...content }] }
}

/**
 * An MCP server that is one more client of the HTTP API: it can do just what `api` may.
 * It uses the SDK's low-level `Server`, as the tools differ with each caller and each deploy, and the API
 * checks their arguments.
 */
export function createMcpServer(api: ApiClient, options: McpOptions): Server {
  const { waitSeconds = DEFAULT_WAIT_SECONDS, folder, lookMs, listed = new ListedUnits(), onCall } = options
  const server = new Server(
    { name: 'toolcrib', title: 'Toolcrib', version },
    {
      capabilities: { tools: lookMs ? { listChanged: true } : {}, resources: {} },
      instructions: INSTRUCTIONS,
    },
  )
  const watch = lookMs ? new ListWatch(api, lookMs, () => server.sendToolListChanged()) : undefined
  const session = { folder, watch, listed }
  server.onclose = () => watch?.stop()
  server.setRequestHandler('tools/list', async () => ({ tools: await listTools(api, session) }))
  server.setRequestHandler('tools/call', ({ params }, { mcpReq: request }) => {
    const call = callTool(
      params.name,
      (params.arguments ?? {}) as Values,
      { api, waitSeconds, request },
      session,
    )
    onCall?.(call)
    return call.catch((error: unknown) => {
      if (error instanceof ProtocolError) throw error
      return toolError(error)
    })
  })
  // A file is known from the result that links to it.
  server.setRequestHandler('resources/list', () => ({ resources: [] }))
  server.setRequestHandler('resources/templates/list', () => ({ resourceTemplates: [] }))
  server.setRequestHandler('resources/read', ({ params }) => readResource(api, params.uri))
  return server
}
