import type { IncomingMessage } from 'node:http'
import { TooLate } from '../not-after'

/** Servers close a connection after some seconds idle. Closing it first means never writing into a closing one. */
const IDLE_CONNECTION_MS = 2000

export interface Call {
  method?: 'GET' | 'POST'
  headers?: Record<string, string>
  body?: string | Uint8Array
  signal?: AbortSignal
  /** If the connection is ready only after this time, nothing is sent and the call fails with `TooLate`. */
  notAfter?: number
}

/** A reply whose body is still to be read, or to be dropped with `destroy`. */
export type Reply = IncomingMessage & { statusCode: number }

/** HTTP to one local port. Unlike `fetch` it uses no proxy, follows no redirect and never sends twice. */
export class LoopbackClient {
  // Loaded only now, as most commands never start a service.
  private readonly http = process.getBuiltinModule('node:http')
  private readonly agent = new this.http.Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS })

  constructor(private readonly port: number) {}

  send(path: string, { body, notAfter, ...call }: Call = {}): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const options = { ...call, host: '127.0.0.1', port: this.port, path, agent: this.agent }
      const request = this.http.request(options, (reply) => resolve(reply as Reply)).on('error', reject)
      if (notAfter === undefined) return void request.end(body)
      const send = (): unknown => (Date.now() > notAfter ? request.destroy(new TooLate()) : request.end(body))
      request.once('socket', (socket) => (socket.connecting ? socket.once('connect', send) : send()))
    })
  }

  /** The status alone, or null when no answer comes in time. */
  async statusOf(path: string, seconds: number, method: Call['method'] = 'GET'): Promise<number | null> {
    try {
      const reply = await this.send(path, { method, signal: AbortSignal.timeout(seconds * 1000) })
      return reply.resume().statusCode
    } catch {
      return null
    }
  }

  close(): void {
    this.agent.destroy()
  }
}

/** The whole body, or null when it is longer than `mostBytes`. */
export function readBody(reply: Reply, mostBytes: number): Promise<Buffer | null> {
  // Events rather than `for await`, whose set-up shows in the profile of a short call.
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    reply.on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size <= mostBytes) return void chunks.push(chunk)
      resolve(null)
      reply.destroy()
    })
    reply.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject)
  })
}
