import { watchRights } from '../access/watch'
import { forwardedHeaders, type Passage } from './proxy'

const CLOSE = { normal: 1000, goingAway: 1001, refused: 1008, failed: 1011, restarting: 1012 }
/** A side that is this far behind makes the other wait. */
const MOST_WAITING_BYTES = 1024 * 1024
const CATCH_UP_MS = 20

type Message = string | Buffer
type Upstream = WebSocket & Pick<Bun.WebSocket, 'pause' | 'resume'>

/** The app's end of a client's WebSocket. */
export interface Tunnel {
  upstream: Upstream
  attach(client: Bun.ServerWebSocket<Tunnel>): void
}

/** A code that tells of a close which had no frame cannot be sent in one (RFC 6455, 7.4.1). */
function sendable(code: number, otherwise: number): number {
  if (code === 1005) return CLOSE.normal
  return code === 1006 || code === 1015 ? otherwise : code
}

/** Connects to the app first, so that the client is accepted only if the app accepts, and with its protocol. */
export async function passSocket(passage: Passage, server: Bun.Server<Tunnel>): Promise<undefined> {
  const { request, app, path, readmit } = passage
  const headers = [...forwardedHeaders(passage)].filter(([name]) => !name.startsWith('sec-websocket-'))
  const protocols = request.headers.get('sec-websocket-protocol')?.match(/[^\s,]+/g) ?? []
  const options: Bun.WebSocketOptions = {
    headers: Object.fromEntries(headers),
    protocols,
    perMessageDeflate: false,
  }
  // The DOM's types, which the dashboard needs, do not know Bun's options.
  const upstream = new WebSocket(`ws://127.0.0.1:${app.process.port}${path}`, options as never) as Upstream
  const opened = Promise.withResolvers<void>()
  const attached = Promise.withResolvers<Bun.ServerWebSocket<Tunnel>>()
  function close(code: number, reason: string): void {
    void attached.promise.then((client) => client.close(code, reason))
  }
  const restart = (): void => close(CLOSE.restarting, 'The app is restarting.')
  const stopWatching =
    readmit && watchRights(readmit, () => close(CLOSE.refused, 'Your access to this app has ended.'))
  upstream.onopen = () => opened.resolve()
  upstream.onmessage = async ({ data }: MessageEvent<Message>) => {
    const client = await attached.promise
    client.send(data)
    if (client.getBufferedAmount() > MOST_WAITING_BYTES) upstream.pause()
  }
  upstream.onclose = async ({ code, reason }) => {
    app.streams.delete(restart)
    stopWatching?.()
    opened.reject(new Error('it did not accept the WebSocket'))
    const client = await attached.promise
    client.close(sendable(code, CLOSE.failed), code === 1006 ? '' : reason)
  }
  await opened.promise
  app.streams.add(restart)
  const chosen = upstream.protocol ? { headers: { 'Sec-WebSocket-Protocol': upstream.protocol } } : {}
  if (server.upgrade(request, { ...chosen, data: { upstream, attach: attached.resolve } })) return undefined
  upstream.close()
  throw new Error('the request is no WebSocket handshake')
}

export const TUNNELS: Bun.WebSocketHandler<Tunnel> = {
  idleTimeout: 0,
  open: (client) => client.data.attach(client),
  async message(client, message) {
    const { upstream } = client.data
    const isBehind = (): boolean =>
      upstream.readyState === WebSocket.OPEN && upstream.bufferedAmount > MOST_WAITING_BYTES
    if (upstream.readyState === WebSocket.OPEN) upstream.send(message)
    if (!isBehind()) return
    client.pause()
    // A client's socket has no event for this.
    while (isBehind()) await Bun.sleep(CATCH_UP_MS)
    client.resume()
  },
  drain: (client) => void client.data.upstream.resume(),
  close({ data: { upstream } }, code, reason) {
    upstream.resume()
    upstream.close(sendable(code, CLOSE.goingAway), reason)
  },
}
