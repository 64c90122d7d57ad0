import { createParser } from 'eventsource-parser'
import { quoteNonFinite, readJson, writeJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import type { Result } from '../../model/result'
import { isRecord, type Value } from '../../model/values/value'
import { type Reply, readBody } from '../listening/loopback-client'
import { ToolFault } from './tool-fault'

/** One server-sent event. `name` is that of its `event:` line. */
export interface StreamEvent {
  name: string | undefined
  data: string
}

/** Python writes NaN and Infinity bare. */
export function readPythonJson(text: string, limits: Limits): Result<Value> {
  const read = readJson(text, limits)
  return read.ok ? read : readJson(quoteNonFinite(text), limits)
}

/** The JSON of a successful reply. Throws a `ToolFault` for any other. */
export async function readJsonReply(reply: Reply, path: string, limits: Limits): Promise<Value> {
  const text = (await readBody(reply, limits.jsonBytes))?.toString()
  if (text === undefined) {
    throw new ToolFault(
      'BadOutput',
      `The reply of ${path} is larger than ${describeLimit(limits, 'jsonBytes')}.`,
    )
  }
  const read = readPythonJson(text, limits)
  if (reply.statusCode >= 300) {
    const detail = read.ok && isRecord(read.value) ? describeDetail(read.value.detail) : undefined
    // Whole or not at all, since half a secret could not be masked.
    const reason = detail ?? (text.length <= 2000 ? text.trim() : '')
    const status = `${path} answered ${reply.statusCode}`
    throw new ToolFault(
      'ToolError',
      detail ? `${detail} (${status})` : `${status}${reason ? `: ${reason}` : '.'}`,
    )
  }
  if (read.ok) return read.value
  throw new ToolFault('BadOutput', `The reply of ${path} cannot be read. ${read.problems[0]?.message}`)
}

/** FastAPI's `detail` is a sentence, or a list of what its own checks found. */
function describeDetail(detail: Value | undefined): string | undefined {
  if (detail === undefined || detail === null) return undefined
  if (Array.isArray(detail)) return detail.map(describeDetail).join('; ')
  if (!isRecord(detail) || typeof detail.msg !== 'string')
    return typeof detail === 'string' ? detail : writeJson(detail)
  const steps = Array.isArray(detail.loc) ? detail.loc : []
  const place = steps.join('.').replace(/^body(\.inputs)?(\.|$)/, '')
  return place ? `${place}: ${detail.msg}` : detail.msg
}

/** The events of a reply, as they come. Leaving the loop drops the stream. */
export async function* readEvents(reply: Reply, limits: Limits): AsyncGenerator<StreamEvent> {
  const decoder = new TextDecoder()
  const events: StreamEvent[] = []
  const parser = createParser({ onEvent: ({ event, data }) => void events.push({ name: event, data }) })
  let unfinishedBytes = 0
  for await (const bytes of reply) {
    parser.feed(decoder.decode(bytes, { stream: true }))
    unfinishedBytes = events.length > 0 ? 0 : unfinishedBytes + bytes.length
    if (unfinishedBytes > limits.jsonBytes) {
      throw new ToolFault(
        'BadOutput',
        `An event of /stream is larger than ${describeLimit(limits, 'jsonBytes')}.`,
      )
    }
    yield* events.splice(0)
  }
  // The last event may lack its blank line.
  parser.feed('\n\n')
  yield* events
}
