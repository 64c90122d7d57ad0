import { filenameParameter } from '../model/filename-parameter'
import { writeJson } from '../model/json'
import { asRefusal, messageOf, type RefusalKind } from '../model/refusal'

const STATUS_OF: Record<RefusalKind, number> = {
  invalid: 422,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unauthenticated: 401,
  forbidden: 403,
  busy: 429,
  unavailable: 503,
  no_room: 507,
}

const JSON_HEADERS = { 'Content-Type': 'application/json', 'X-Content-Type-Options': 'nosniff' }

export function jsonReply(value: unknown, status = 200): Response {
  const headers = status === 401 ? { ...JSON_HEADERS, 'WWW-Authenticate': 'Bearer' } : JSON_HEADERS
  return new Response(writeJson(value), { status, headers })
}

/** The one place where an error becomes a status and a body. */
function describeError(error: unknown, onFault: (error: unknown) => void): { status: number; body: unknown } {
  const refusal = asRefusal(error)
  if (refusal) {
    const { message, problems, extra, kind } = refusal
    return { status: STATUS_OF[kind], body: { detail: { message, problems, ...extra } } }
  }
  onFault(error)
  return {
    status: 500,
    body: { detail: { message: `Toolcrib could not do this: ${messageOf(error)}`, problems: [] } },
  }
}

export function errorReply(error: unknown, onFault: (error: unknown) => void): Response {
  const { status, body } = describeError(error, onFault)
  return jsonReply(body, status)
}

/** A job's file. Whatever it holds, a browser saves it and never runs it on this origin. */
export function downloadReply(content: Blob | ReadableStream<Uint8Array>, filename: string): Response {
  const name = (filename.split('/').at(-1) ?? filename).toWellFormed()
  const plain = name.replace(/[^\w .()-]/g, '_')
  return new Response(content, {
    headers: {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename="${plain}"; ${filenameParameter(name)}`,
      'Content-Security-Policy': "sandbox; default-src 'none'",
      'X-Content-Type-Options': 'nosniff',
    },
  })
}

const HEARTBEAT_MS = 15_000

/** Server-sent events. The next one is made only when the reader has room for it. */
export function eventsReply(
  source: (signal: AbortSignal) => AsyncGenerator<{ event?: string; data: unknown }>,
): Response {
  const closed = new AbortController()
  const events = source(closed.signal)
  const encoder = new TextEncoder()
  let heartbeat: Timer
  const close = (): void => {
    clearInterval(heartbeat)
    closed.abort()
  }
  const stream = new ReadableStream<Uint8Array>({
    start(controller) {
      // Proxies close a connection that stays silent.
      heartbeat = setInterval(() => controller.enqueue(encoder.encode(':\n\n')), HEARTBEAT_MS).unref()
    },
    async pull(controller) {
      const next = await events.next().catch((error) => {
        close()
        throw error
      })
      if (closed.signal.aborted) return
      if (next.done) {
        close()
        controller.close()
      } else {
        const { event, data } = next.value
        controller.enqueue(encoder.encode(`${event ? `event: ${event}\n` : ''}data: ${writeJson(data)}\n\n`))
      }
    },
    cancel() {
      close()
      events.return(undefined).catch(() => {})
    },
  })
  return new Response(stream, {
    headers: { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' },
  })
}

/** Only so much of a log waits for a slow reader. */
const MOST_WAITING_LOG = 1024 * 1024

/** Streams `log` events while the work goes on, and then `end` with the status and body of its reply. */
export function replyWithLog(
  work: (onLog: (text: string) => void) => Promise<unknown>,
  onFault: (error: unknown) => void,
): Response {
  let waiting = ''
  let changed = Promise.withResolvers<void>()
  const ending = work((text) => {
    waiting = (waiting + text).slice(-MOST_WAITING_LOG)
    changed.resolve()
  }).then(
    (body) => ({ status: 200, body }),
    (error) => describeError(error, onFault),
  )
  return eventsReply(async function* () {
    for (;;) {
      const end = await Promise.race([ending, changed.promise])
      changed = Promise.withResolvers()
      const text = waiting
      waiting = ''
      if (text) yield { event: 'log', data: { text } }
      if (end) return yield { event: 'end', data: end }
    }
  })
}
