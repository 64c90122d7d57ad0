import type { ApiClient } from '../../client/api-client'
import { type Offer, readCatalogue, type Sources } from './catalogue'

/**
 * Tells a client, once, that the tools are no longer those that it listed. It has to look: no news of a deploy
 * reaches another command on the same home.
 */
export class ListWatch {
  /** Null while the client has no list that is thought to be current. Nothing is asked then. */
  private listed: Sources | null = null
  private timer?: Timer
  private isStopped = false

  constructor(
    private readonly api: ApiClient,
    private readonly lookMs: number,
    private readonly tell: () => Promise<void>,
  ) {}

  onListed(sources: Sources): void {
    this.listed = sources
    this.lookLater()
  }

  /** Reads the catalogue, and compares it with the client's list. */
  async look(): Promise<Offer> {
    const { listed } = this
    try {
      const offer = await readCatalogue(this.api)
      // A list that was made meanwhile may be the newer of the two.
      if (listed && listed === this.listed && !Bun.deepEquals(listed, offer.sources)) {
        this.listed = null
        this.tell().catch(() => {}) // The client has left.
      }
      return offer
    } finally {
      this.lookLater()
    }
  }

  stop(): void {
    this.isStopped = true
    clearTimeout(this.timer)
  }

  private lookLater(): void {
    clearTimeout(this.timer)
    if (!this.listed || this.isStopped) return
    // The server may be restarting.
    this.timer = setTimeout(() => this.look().catch(() => {}), this.lookMs).unref()
  }
}
