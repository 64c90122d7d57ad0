import type { BlobHold } from '../blobs'
import { batchesOf } from '../keeping/old-work'
import { type Database, newId, now, type Tables } from '../schema'

/** The hold of a process that died ends by itself. */
const HOLD_MS = 24 * 3_600_000
/** Longer than any one request to a file store may take. */
const REMOVAL_MS = 10 * 60_000
const TIDY_EVERY_MS = 3_600_000
const WAIT_MS = 50

/** The claims at one moment. */
export interface Survey {
  heldKeys: Set<string>
  /** The ids of those that had ended. */
  ended: Set<string>
}

/**
 * Keeps a blob from being removed while another machine relies on it. Each side commits its own row and then
 * looks for the other's, so at least one sees the other. No lock is held while the file store is asked.
 */
export class BlobClaims {
  private readonly releasing = new Set<Promise<unknown>>()
  private tidiedAt = Date.now()

  constructor(private readonly database: Database) {}

  /** Costs nothing until it is used. Once `add` resolves, a blob that is there stays there. */
  hold(keyOf: (sha256: string) => string): BlobHold {
    const ids: string[] = []
    return {
      add: async (sha256) => {
        ids.push(await this.insert(keyOf(sha256), 'held', HOLD_MS))
        while (await this.isBeingRemoved(keyOf(sha256))) await Bun.sleep(WAIT_MS)
      },
      [Symbol.dispose]: () => {
        for (const batch of batchesOf(ids.splice(0))) this.release(batch)
      },
    }
  }

  async survey(): Promise<Survey> {
    await this.settled()
    await this.tidy()
    const rows = await this.database.selectFrom('blob_claims').select(['id', 'blob_key', 'state']).execute()
    return {
      heldKeys: new Set(rows.flatMap(({ blob_key, state }) => (state === 'held' ? blob_key : []))),
      ended: new Set(rows.flatMap(({ id, state }) => (state === 'released' ? id : []))),
    }
  }

  /** False, with nothing done, when anyone has claimed the blob since the survey, even if only for a moment. */
  async removeUnlessClaimed(key: string, { ended }: Survey, remove: () => Promise<void>): Promise<boolean> {
    const own = await this.insert(key, 'removing', REMOVAL_MS)
    try {
      const isFree = (await this.claimsOn(key).execute()).every(({ id }) => id === own || ended.has(id))
      if (isFree) await remove()
      return isFree
    } finally {
      await this.database.deleteFrom('blob_claims').where('id', '=', own).execute()
    }
  }

  /** Resolves once the holds that this process has ended are recorded so. */
  async settled(): Promise<void> {
    await Promise.all(this.releasing)
  }

  private async insert(blob_key: string, state: Tables['blob_claims']['state'], ms: number): Promise<string> {
    if (Date.now() - this.tidiedAt > TIDY_EVERY_MS) await this.tidy()
    const claim = { id: newId(), blob_key, state, expires_at: new Date(Date.now() + ms).toISOString() }
    await this.database.insertInto('blob_claims').values(claim).execute()
    return claim.id
  }

  /** The rows stay, for a collection that is under way to see. If this fails, the hold lasts its day. */
  private release(ids: string[]): void {
    const query = this.database.updateTable('blob_claims').set({ state: 'released' }).where('id', 'in', ids)
    const done: Promise<unknown> = query
      .execute()
      .catch(() => {})
      .finally(() => this.releasing.delete(done))
    this.releasing.add(done)
  }

  private async tidy(): Promise<void> {
    this.tidiedAt = Date.now()
    await this.database.deleteFrom('blob_claims').where('expires_at', '<', now()).execute()
  }

  private async isBeingRemoved(key: string): Promise<boolean> {
    const removals = this.claimsOn(key).where('state', '=', 'removing').where('expires_at', '>', now())
    return (await removals.executeTakeFirst()) !== undefined
  }

  private claimsOn(key: string) {
    return this.database.selectFrom('blob_claims').select('id').where('blob_key', '=', key)
  }
}
