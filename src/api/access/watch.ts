import { Refusal } from '../../model/refusal'

const LOOK_EVERY_MS = 5000
const LOST = ['unauthenticated', 'forbidden', 'not_found']

/** Throws a `Refusal` once the caller may no longer have what they were given. */
export type Readmit = () => Promise<unknown>

/** Calls `onLost` if the right to an open connection ends. Gives the way to stop watching. */
export function watchRights(readmit: Readmit, onLost: () => void): () => void {
  const timer = setInterval(async () => {
    try {
      await readmit()
    } catch (error) {
      // A database that is away takes no right from anyone.
      if (!(error instanceof Refusal && LOST.includes(error.kind))) return
      clearInterval(timer)
      onLost()
    }
  }, LOOK_EVERY_MS).unref()
  return () => clearInterval(timer)
}

/** An event stream that ends with the right to it, so that its client asks again and is told why. Any other reply is left alone. */
export function whileAdmitted(reply: Response, readmit: Readmit): Response {
  if (!reply.headers.get('content-type')?.startsWith('text/event-stream') || !reply.body) return reply
  const reader = reply.body.getReader()
  const stop = watchRights(readmit, () => void reader.cancel().catch(() => {}))
  reader.closed.then(stop, stop)
  let isCancelled = false
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await reader.read()
      if (isCancelled) return
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel(reason) {
      isCancelled = true
      return reader.cancel(reason)
    },
  })
  return new Response(body, reply)
}
