import type { CallToolResult, Tool } from '@modelcontextprotocol/server'
import { z } from 'zod'
import type { ApiClient } from '../../client/api-client'
import { findRecord } from '../../client/find-record'
import { writeJson } from '../../model/json'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { getOwn } from '../../model/values/own-keys'
import { quote } from '../../model/wording'
import { parseOrRefuse } from '../request'
import { addressOf, readPart, routeOf, textOf } from './files'
import { type CallRequest, follow } from './follow'
import { type Outcome, outcomeOf } from './outcome'
import { textBlock, toolResult } from './result'

export interface ToolCall {
  api: ApiClient
  waitSeconds: number
  request: CallRequest
}

interface OwnTool {
  tool: Tool
  call(args: unknown, call: ToolCall): Promise<CallToolResult>
}

function ownTool<Args>(
  tool: Omit<Tool, 'inputSchema'>,
  schema: z.ZodType<Args>,
  handle: (args: Args, call: ToolCall) => Promise<CallToolResult>,
): OwnTool {
  const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(schema, { io: 'input' })
  return {
    tool: { ...tool, inputSchema: inputSchema as Tool['inputSchema'] },
    call: (args, call) => handle(parseOrRefuse(schema, args, 'The arguments'), call),
  }
}

const PART_BYTES = 20_000

async function openOutput(api: ApiClient, outcome: Outcome, name: string): Promise<[Response, size: number]> {
  const file = outcome.files.find(([key]) => key === name)?.[1]
  if (file) return [await api.send('GET', routeOf(addressOf(file.uri))), file.size]
  const value = getOwn(outcome.outputs.values, name)
  if (value === undefined) {
    const names = [...Object.keys(outcome.outputs.values), ...outcome.files.map(([key]) => key)]
    const message = `The ${outcome.kind} is ${outcome.status}, and has no output ${quote(name)}.`
    throw new Refusal('not_found', message + didYouMean(name, names))
  }
  const bytes = Buffer.from(typeof value === 'string' ? value : writeJson(value))
  return [new Response(bytes), bytes.length]
}

async function readOutput(api: ApiClient, id: string, name: string, offset: number): Promise<CallToolResult> {
  const [response, size] = await openOutput(
    api,
    await outcomeOf(api, (await findRecord(api, id)).record),
    name,
  )
  const bytes = await readPart(response, offset, PART_BYTES + 1)
  let length = bytes.length
  if (length > PART_BYTES) {
    // After a line or a comma, so that no number is cut in two; else at the start of a character.
    const separator = [bytes.lastIndexOf('\n', -2), bytes.lastIndexOf(',', -2)].find(
      (at) => at > PART_BYTES / 2,
    )
    length = separator ? separator + 1 : bytes.findLastIndex((byte) => byte >> 6 !== 0b10)
  }
  const text = textOf(bytes.subarray(0, length))
  if (text === null) {
    const advice = 'Read it as a resource, give its uri to another tool, or download it from the dashboard.'
    throw new Refusal('invalid', `${name} is not UTF-8 text from byte ${offset}. ${advice}`)
  }
  const end = offset + length
  const place =
    end < size ? `Bytes ${offset} to ${end} of ${size}. The next offset is ${end}.` : 'That is the end.'
  return { content: [textBlock(text), textBlock(place)] }
}

const id = z.string().trim().min(1).describe('The job_id or run_id of a result.')

/** Their names have no double underscore, which the name of every function and workflow has. */
export const OWN_TOOLS: OwnTool[] = [
  ownTool(
    {
      name: 'get_result',
      description:
        'Gives the result of an earlier job or workflow run. Waits a while for one that is running.',
      annotations: { readOnlyHint: true },
    },
    z.strictObject({ id }),
    async ({ id }, { api, waitSeconds, request }) => {
      const { route, record } = await findRecord(api, id)
      const latest = record.completed_at ? record : await follow(api, route, waitSeconds, request)
      return toolResult(api, await outcomeOf(api, latest))
    },
  ),
  ownTool(
    {
      name: 'read_output',
      description: 'Reads an output that was too large for its result, or a text file of a result, in parts.',
      annotations: { readOnlyHint: true },
    },
    z.strictObject({
      id,
      name: z.string().describe('The name of the output or file, as the result gives it.'),
      offset: z.int().min(0).default(0).describe('Where to start, as the previous part says.'),
    }),
    ({ id, name, offset }, { api }) => readOutput(api, id, name, offset),
  ),
  ownTool(
    {
      name: 'cancel_job',
      description: 'Stops a job or workflow run that has not ended.',
      annotations: { idempotentHint: true },
    },
    z.strictObject({ id }),
    async ({ id }, { api }) => {
      const { route } = await findRecord(api, id)
      const outcome = await outcomeOf(api, await api.post(`${route}/cancel`))
      return { ...(await toolResult(api, outcome)), isError: false }
    },
  ),
]
