import { sql } from 'kysely'
import type { NewsListener } from '../peers'
import { Rounds } from '../rounds'
import type { Database } from '../schema'
import type { Listener } from './listener'
import type { Patience } from './patience'

/** PostgreSQL takes 8,000 in a notification. */
const PAYLOAD_BYTES = 7500

const channelOf = (topic: string): string => `toolcrib ${topic}`

/**
 * Keys by topic, over NOTIFY. They are sent apart from the commits that they tell of, and many at a time: a
 * transaction that notifies takes a lock that all others wait for until it is on disk.
 */
export class News {
  private unsent = new Map<string, Set<string>>()
  private readonly sending: Rounds

  constructor(
    private readonly database: Database,
    private readonly listener: Listener,
    private readonly sender: string,
    patience: Patience,
    onFault: (error: unknown) => void,
  ) {
    this.sending = new Rounds(() => {
      const batch = this.unsent
      this.unsent = new Map()
      return patience.patiently(() => this.send(batch))
    }, onFault)
  }

  tell(topic: string, key: string): void {
    this.unsent.getOrInsertComputed(topic, () => new Set()).add(key)
    void this.sending.ask()
  }

  hear(topic: string, listener: NewsListener): void {
    this.listener.listen(channelOf(topic), (payload) => {
      if (payload === null) return listener(null)
      const [sender, ...keys] = payload.split('\n')
      if (sender !== this.sender) for (const key of keys) listener(decodeURI(key))
    })
  }

  /** Sends what is left. */
  async close(): Promise<void> {
    await this.sending.ask()
    await this.sending.stop()
  }

  private async send(batch: Map<string, Set<string>>): Promise<void> {
    const channels: string[] = []
    const payloads: string[] = []
    for (const [topic, keys] of batch) {
      for (const payload of payloadsOf(this.sender, keys)) {
        channels.push(channelOf(topic))
        payloads.push(payload)
      }
    }
    if (channels.length === 0) return
    await sql`select pg_notify(channel, payload)
      from unnest(${channels}::text[], ${payloads}::text[]) as news (channel, payload)`.execute(this.database)
  }
}

function* payloadsOf(sender: string, keys: Set<string>): Generator<string> {
  let payload = sender
  for (const key of keys) {
    const line = `\n${encodeURI(key.toWellFormed())}`
    if (payload.length + line.length > PAYLOAD_BYTES) {
      yield payload
      payload = sender
    }
    payload += line
  }
  yield payload
}
