import type { AppProcess } from '../../runtimes/app/app-process'
import { type Readmit, whileAdmitted } from '../access/watch'

/** These describe one connection, and end at a proxy (RFC 9110, 7.6.1). */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
  'expect',
]

/** A reply of a known length up to this goes in one piece, which is quicker and keeps its Content-Length. */
const WHOLE_BYTES = 256 * 1024

/** A request to pass on. `path` starts with `/` and has its query; the process alone decides where it goes. */
export interface Passage {
  request: Request
  app: AppProcess
  path: string
  /** A proxy in front of the server speaks HTTPS to the client. */
  isSecure: boolean
  /** On a team's server. */
  readmit?: Readmit
}

function endToEnd(headers: Headers): Headers {
  const kept = new Headers(headers)
  for (const name of headers.get('connection')?.match(/[\w-]+/g) ?? []) kept.delete(name)
  for (const name of HOP_BY_HOP) kept.delete(name)
  return kept
}

/** The Host stays, so that the app makes links to its public address. */
export function forwardedHeaders({ request: { headers }, isSecure }: Passage): Headers {
  const forwarded = endToEnd(headers)
  forwarded.set('x-forwarded-host', headers.get('host') ?? '')
  forwarded.set('x-forwarded-proto', isSecure ? 'https' : 'http')
  return forwarded
}

/** Rejects when the app breaks off before its reply begins. */
export async function passRequest(passage: Passage): Promise<Response> {
  const { request, app, path, readmit } = passage
  const { method, body, signal } = request
  const finish = app.beginRequest()
  try {
    const reply = await fetch(`http://127.0.0.1:${app.process.port}${path}`, {
      method,
      headers: forwardedHeaders(passage),
      body,
      signal,
      redirect: 'manual',
      decompress: false,
      proxy: false,
      timeout: false,
    })
    const init = { status: reply.status, headers: endToEnd(reply.headers) }
    const length = Number(reply.headers.get('content-length') ?? Number.POSITIVE_INFINITY)
    if (!reply.body || method === 'HEAD' || length <= WHOLE_BYTES) {
      const bytes = await reply.bytes()
      finish()
      return new Response(bytes.length > 0 ? bytes : null, init)
    }
    // An EventSource connects again by itself, so a swap need not wait for it.
    const isEndless = method === 'GET' && init.headers.get('content-type')?.startsWith('text/event-stream')
    if (isEndless) finish()
    const relayed = new Response(relay(reply.body, finish, isEndless ? app.streams : null), init)
    return readmit ? whileAdmitted(relayed, readmit) : relayed
  } catch (error) {
    finish()
    throw error
  }
}

/** Passes each piece on as it comes, and reads the next only when the client has room for it. */
function relay(
  body: ReadableStream<Uint8Array>,
  onEnd: () => void,
  streams: AppProcess['streams'] | null,
): ReadableStream<Uint8Array> {
  const reader = body.getReader()
  let cancelled = false
  function end(): void {
    streams?.delete(end)
    onEnd()
    reader.cancel().catch(() => {})
  }
  streams?.add(end)
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await reader.read()
        if (cancelled) return
        if (!done) return controller.enqueue(value)
        controller.close()
      } catch {
        // The client must see that the reply was cut short. The app's log tells why, so ours need not.
        if (!cancelled) controller.error()
      }
      end()
    },
    cancel() {
      cancelled = true
      end()
    },
  })
}
