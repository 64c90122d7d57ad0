import type { AppEvent } from '../../src/api/schemas/apps'
import { hostApi } from '../host'

export type HostEvent = AppEvent

interface Subscription {
  types: HostEvent['type'][]
  callback(event: HostEvent): unknown
}

const RECONNECT_MS = 1000

const subscriptions = new Set<Subscription>()
let connection: AbortController | undefined

/** Calls back on the host's events until the function that it gives is called. It reconnects by itself. */
export function on(
  types: HostEvent['type'] | HostEvent['type'][],
  callback: (event: HostEvent) => unknown,
): () => void {
  connection ??= connect()
  const subscription = { types: [types].flat(), callback }
  subscriptions.add(subscription)
  return () => {
    if (!subscriptions.delete(subscription) || subscriptions.size > 0) return
    connection?.abort()
    connection = undefined
  }
}

function connect(): AbortController {
  const api = hostApi()
  const controller = new AbortController()
  const { signal } = controller
  async function listen(): Promise<void> {
    for await (const { data } of api.events<{ event: string; data: HostEvent }>('/events/stream', {
      signal,
    })) {
      for (const subscription of [...subscriptions]) void deliver(subscription, data)
    }
  }
  function keepListening(): void {
    if (signal.aborted) return
    const again = (): void => void (signal.aborted || setTimeout(keepListening, RECONNECT_MS))
    listen().then(again, again)
  }
  keepListening()
  return controller
}

/** One callback's fault costs no other its event. */
async function deliver({ types, callback }: Subscription, event: HostEvent): Promise<void> {
  try {
    if (types.includes(event.type)) await callback(event)
  } catch (error) {
    console.error(error)
  }
}
