import { LINE_KINDS, type LineKind } from '../../model/library/annotation'
import { isPostgres } from '../dialect'
import type { Database } from '../schema'
import { Turns } from '../turns'
import { dropOrphans, readAnnotations } from './annotations'
import { changeHistory } from './history-lock'
import { IndexWriter } from './index-writer'
import { firstGap, outdated, type Stretch, type Subject, stretchUntil, unindexed } from './subjects'

/** A batch holds the write lock and the event loop, so it is kept to milliseconds. */
const BATCH = 250
/** As many entries as an audit checks in a few milliseconds. */
export const AUDIT_STRETCH = 4000
/** A row may be committed this long after its id was made, and so behind newer ones. An audit finds later ones. */
const OVERLAP_MS = 2000
/** Other machines make ids by their own clocks, and may wait for the database to come back. */
const SHARED_OVERLAP_MS = 30_000

/** Sorts before every id that is made at this time or later. */
function idAt(time: number): string {
  const digits = time.toString(16).padStart(12, '0')
  return `${digits.slice(0, 8)}-${digits.slice(8)}`
}

const earlier = (id: string, other: string | null): string => (other !== null && other < id ? other : id)

interface Backlog {
  gone: { number: number; terms: string }[]
  changed: Subject[]
  /** Oldest first. */
  added: Subject[]
}

const isEmpty = ({ gone, changed, added }: Backlog): boolean =>
  gone.length + changed.length + added.length === 0

/**
 * Keeps the index level with the tables. Nothing that writes or deletes a job tells it: it finds what is new by
 * id, what has ended by its open entries, and what is gone by entries with no subject. Any process may do so.
 */
export class SearchIndex {
  /** Nothing up to this id lacks an entry. Unknown until the first step. */
  private cursor: string | undefined
  /** Where the audit under way goes on, for each kind that it has not finished. */
  private toAudit: Omit<Stretch, 'after'>[] = []
  private lookedAt = Date.now()
  /** The last long pause between two looks: when it began, and until when rows from then may still be on their way. */
  private pause = { from: 0, until: 0 }
  private readonly turns = new Turns()

  constructor(private readonly database: Database) {}

  /** With no limit, the index then holds all that was stored before the call. */
  async catchUp(mostBatches = Number.POSITIVE_INFINITY): Promise<void> {
    for (let done = 1; (await this.step()) && done < mostBatches; done++) await new Promise(setImmediate)
  }

  /** Does one batch. True when more may be left. */
  step(): Promise<boolean> {
    return this.turns.take(async () => {
      const settled = this.settledId()
      this.cursor ??= await this.firstCursor()
      // The clock may have been set back.
      const after = earlier(settled, this.cursor)
      // Most calls find nothing, and need no write lock to see that.
      const left = isEmpty(await backlogOf(this.database, after, 1))
        ? null
        : await changeHistory(this.database, (transaction) => writeBatch(transaction, after))
      this.cursor = earlier(settled, left)
      return left !== null
    })
  }

  /**
   * Checks one stretch of rows against their entries, newest first, and moves the cursor back to what lacks one.
   * True while the audit has more to check. The call after the last begins a new one.
   */
  auditStep(): Promise<boolean> {
    return this.turns.take(async () => {
      if (this.toAudit.length === 0) this.toAudit = LINE_KINDS.map((kind) => ({ kind, until: null }))
      this.cursor ??= await this.firstCursor()
      for (const { kind, until } of this.toAudit.splice(0)) {
        const { after, gap } = await this.check(kind, until)
        this.cursor = earlier(this.cursor, gap)
        if (after !== '') this.toAudit.push({ kind, until: after })
      }
      return this.toAudit.length > 0
    })
  }

  /** Only the newest stretch is checked, so that the first list does not wait for a look at a million rows. */
  private async firstCursor(): Promise<string> {
    let cursor = this.settledId()
    for (const kind of LINE_KINDS) {
      const { gap } = await this.check(kind, null)
      cursor = earlier(cursor, gap)
    }
    return cursor
  }

  private async check(kind: LineKind, until: string | null): Promise<{ after: string; gap: string | null }> {
    const stretch = await stretchUntil(this.database, kind, until, AUDIT_STRETCH)
    return { after: stretch.after, gap: await firstGap(this.database, stretch) }
  }

  /** Time in which this process may have stood still does not count, as its writes stood still too. */
  private settledId(): string {
    const overlap = isPostgres(this.database) ? SHARED_OVERLAP_MS : OVERLAP_MS
    const time = Date.now()
    if (time - this.lookedAt > overlap) this.pause = { from: this.lookedAt, until: time + overlap }
    this.lookedAt = time
    return idAt((time < this.pause.until ? Math.min(time, this.pause.from) : time) - overlap)
  }
}

/** Gives null when that was all, or else the id to go on from. */
async function writeBatch(transaction: Database, after: string): Promise<string | null> {
  const { gone, changed, added } = await backlogOf(transaction, after, BATCH)
  const annotationOf = await readAnnotations(
    transaction,
    [...changed, ...added].map(({ id }) => id),
  )
  const writer = new IndexWriter(transaction)
  let reached = after
  await writer.remove(gone)
  if (gone.length > 0 && (await orphans(transaction, 1)).length === 0) await dropOrphans(transaction)
  // One job may bring thousands of files, so it is entries that fill a batch.
  for (const subject of changed) if (writer.written < BATCH) await writer.update(subject, annotationOf)
  for (const subject of added) {
    if (writer.written >= BATCH) break
    await writer.add(subject, annotationOf)
    reached = subject.id
  }
  await writer.finish()
  return writer.written >= BATCH || gone.length >= BATCH ? reached : null
}

function orphans(database: Database, limit: number): Promise<Backlog['gone']> {
  return database
    .selectFrom('search_entries')
    .select(['number', 'terms'])
    .where('job_id', 'is', null)
    .where('run_id', 'is', null)
    .where('sweep_id', 'is', null)
    .limit(limit)
    .execute()
}

async function backlogOf(database: Database, after: string, limit: number): Promise<Backlog> {
  const backlog: Backlog = { gone: await orphans(database, limit), changed: [], added: [] }
  for (const kind of LINE_KINDS) {
    backlog.changed.push(...(await outdated(database, kind, limit)))
    backlog.added.push(...(await unindexed(database, kind, after, limit)))
  }
  backlog.added.sort((a, b) => (a.id < b.id ? -1 : 1))
  return backlog
}
