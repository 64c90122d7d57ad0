import type { Context, Env } from 'hono'

/** It may be async. If it gives a function, that is called when the client has gone. */
export type SseHandler<E extends Env = Env> = (send: (value: unknown) => void, c: Context<E>) => unknown

/** Bun closes a connection that stays silent. */
const HEARTBEAT_MS = 30_000

function eventText(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? 'null')
  return `data: ${text.replace(/\r\n|\r|\n/g, '\ndata: ')}\n\n`
}

export function eventStream<E extends Env>(c: Context<E>, handler: SseHandler<E>): Response {
  const headers = { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-cache' }
  // Nobody reads the body of a HEAD, so its handler would never be cleaned up.
  if (c.req.method === 'HEAD') return c.body(null, 200, headers)

  const encoder = new TextEncoder()
  const gone = Promise.withResolvers<void>()
  let isOpen = true
  let heartbeat: Timer | undefined
  function leave(): void {
    isOpen = false
    clearInterval(heartbeat)
    gone.resolve()
  }

  async function run(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const write = (text: string): void => void (isOpen && controller.enqueue(encoder.encode(text)))
    // The headers leave with the first bytes, and the first event may be long in coming.
    write(':\n\n')
    heartbeat = setInterval(write, HEARTBEAT_MS, ':\n\n')
    try {
      const cleanup = await handler((value) => write(eventText(value)), c)
      await gone.promise
      if (typeof cleanup === 'function') await cleanup()
    } catch (error) {
      console.error(error)
      if (isOpen) controller.close()
      leave()
    }
  }

  c.req.raw.signal.addEventListener('abort', leave)
  return c.body(
    new ReadableStream({ start: (controller) => void run(controller), cancel: leave }),
    200,
    headers,
  )
}
