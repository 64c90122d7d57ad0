import { Client, escapeIdentifier } from 'pg'
import { pauseAfter } from './patience'

/** A server that lost its power or its network closes no connection, so it is asked whether it is there. */
const PING_EVERY_MS = 10_000
const ANSWER_MS = 5000

/** Called with null each time that listening has begun, as whatever was sent before is lost. */
type Hearer = (payload: string | null) => void

/** One connection that listens on any number of channels, and is made again whenever it breaks. */
export class Listener {
  private readonly channels = new Map<string, Hearer[]>()
  private wake = Promise.withResolvers<void>()
  private client: Client | null = null
  private closed = false

  constructor(private readonly url: string) {}

  listen(channel: string, hearer: Hearer): void {
    const isFirst = this.channels.size === 0
    this.channels.getOrInsert(channel, []).push(hearer)
    if (isFirst) void this.keepListening()
    else this.wake.resolve()
  }

  close(): void {
    this.closed = true
    this.wake.resolve()
    this.client?.end().catch(() => {})
  }

  private async keepListening(): Promise<void> {
    for (let tries = 0; !this.closed; await pauseAfter(tries++)) {
      const client = new Client({
        connectionString: this.url,
        fallback_application_name: 'toolcrib listener',
        connectionTimeoutMillis: ANSWER_MS,
        query_timeout: ANSWER_MS,
      })
      this.client = client
      client.on('error', () => this.wake.resolve())
      client.on('notification', ({ channel, payload = '' }) => this.pass(channel, payload))
      try {
        await client.connect()
        tries = 0
        await this.stay(client)
      } catch {
        // The lease reports the outage.
      }
      client.end().catch(() => {})
    }
  }

  /** Throws when the connection is lost. */
  private async stay(client: Client): Promise<void> {
    const joined = new Set<string>()
    while (!this.closed) {
      this.wake = Promise.withResolvers()
      await client.query('select')
      for (const channel of this.channels.keys()) {
        if (joined.has(channel)) continue
        await client.query(`listen ${escapeIdentifier(channel)}`)
        joined.add(channel)
        this.pass(channel, null)
      }
      const timer = setTimeout(this.wake.resolve, PING_EVERY_MS)
      await this.wake.promise
      clearTimeout(timer)
    }
  }

  private pass(channel: string, payload: string | null): void {
    if (!this.closed) for (const hearer of this.channels.get(channel) ?? []) hearer(payload)
  }
}
