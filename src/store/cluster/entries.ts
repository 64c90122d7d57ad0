import { sql } from 'kysely'
import { Pool } from 'pg'
import { type Db, fromKysely, PgBoss } from 'pg-boss'
import { addressOf } from '../postgres/address'
import { explain } from '../postgres/faults'
import { often } from '../postgres/often'
import type { Database } from '../schema'
import type { Listener } from './listener'

const LANES = '/lanes'
const DAY = 86_400
/** The least that pg-boss takes. */
const SHORTEST_HEARTBEAT_SECONDS = 10

/** The right to make one attempt at a job. */
export interface Entry {
  queue: string
  job: string
  /** How many came before it. */
  attempts: number
}

export const queueOf = (kind: string, lane: string | null): string => (lane === null ? kind : kind + LANES)
export const queuesOf = (kind: string): string[] => [kind, kind + LANES]
export const kindIn = (queue: string): string => queue.replace(LANES, '')
export const hasLanes = (queue: string): boolean => queue.endsWith(LANES)

/** Each attempt has its own, so that a worker that was thought dead cannot touch the entry of the next. */
function idOf({ job, attempts }: Entry): string {
  return attempts === 0 ? job : Bun.randomUUIDv5(String(attempts), job)
}

/**
 * The queue's entries, in pg-boss: a queue for each kind, and another for those of its jobs that have a lane. An
 * entry is active while its job runs, and is deleted afterwards. It decides who gets to try; the job's row decides
 * what counts.
 *
 * We fetch, rather than `work`: all kinds share one process's slots, and a job is claimed in the fetch's transaction.
 */
export class Entries {
  /** An entry was added to this queue. Null for any. */
  onAdded: ((queue: string | null) => void) | null = null
  private readonly pool: Pool
  private readonly queues = new Set<string>()
  private started: Promise<PgBoss> | null = null

  constructor(
    private readonly database: Database,
    private readonly url: string,
    private readonly listener: Listener,
    private readonly leaseSeconds: number,
    private readonly onFault: (error: unknown) => void,
  ) {
    // For pg-boss's upkeep only, whose scripts have several statements. A job's way uses the store's connections.
    this.pool = new Pool({
      connectionString: url,
      fallback_application_name: 'toolcrib queue',
      max: 1,
      connectionTimeoutMillis: 60_000,
      query_timeout: 600_000,
      keepAlive: true,
    })
    this.pool.on('error', () => {})
  }

  /** Makes pg-boss's schema if it is new. A command that queues nothing never pays for this. */
  boss(): Promise<PgBoss> {
    this.started ??= this.start().catch((error) => {
      this.started = null
      throw error
    })
    return this.started
  }

  /** Call it before a transaction that uses the queue. */
  async ensure(queue: string): Promise<void> {
    if (this.queues.has(queue)) return
    await (await this.boss()).createQueue(queue, {
      // Under `singleton`, one worker would go past the job that another is fetching, and could start first.
      policy: hasLanes(queue) ? 'key_strict_fifo' : 'standard',
      notify: true,
      heartbeatSeconds: Math.max(SHORTEST_HEARTBEAT_SECONDS, Math.ceil(this.leaseSeconds)),
      // A job's own limits decide when it has failed. pg-boss must never give up on an entry.
      retryLimit: 1_000_000,
      expireInSeconds: 14 * DAY,
      retentionSeconds: 3650 * DAY,
      warningQueueSize: 1_000_000_000,
    })
    this.queues.add(queue)
  }

  /** Does nothing when the entry exists. */
  async add(on: Database, entry: Entry, lane: string | null): Promise<void> {
    const { queue, ...data } = entry
    // Planning pg-boss's insert takes three times as long as running it.
    const db: Db = { executeSql: (text, values) => fromKysely(on).executeSql(often(text), values) }
    const options = { id: idOf(entry), db, ...(lane !== null && { singletonKey: lane }) }
    await (await this.boss()).send(queue, data, options)
  }

  /** Of a queue with lanes, give a `count` of 1. When two race for a lane, the loser's transaction is aborted. */
  async fetch(on: Database, queue: string, count: number): Promise<Entry[]> {
    const options = { batchSize: count, db: fromKysely(on) }
    const fetched = await (await this.boss()).fetch<Omit<Entry, 'queue'>>(queue, options)
    return fetched.map(({ data }) => ({ ...data, queue }))
  }

  remove(entries: Entry[], on = this.database): Promise<void> {
    return this.change('deleteJob', entries, on)
  }

  /** The heartbeat. An active entry that gets none is offered again. */
  touch(entries: Entry[]): Promise<void> {
    return this.change('touch', entries, this.database)
  }

  /** The queues in which entries wait: of these, or of all. */
  async waitingIn(queues?: string[]): Promise<string[]> {
    await this.boss()
    const { rows } = await sql<{ name: string }>`
      select name from pgboss.queue
      where ${queues ? sql`name = any(${queues})` : sql`true`}
        and exists (select from pgboss.job where job.name = queue.name and state < 'active' and not blocked)`.execute(
      this.database,
    )
    return rows.map(({ name }) => name)
  }

  /** Some of the pending jobs of a queue that show no progress. */
  async silentJobsIn(queue: string, limit: number): Promise<string[]> {
    const { rows } = await sql<{ id: string }>`
      select jobs.id from pgboss.job join jobs on jobs.id = data ->> 'job'
      where name = ${queue} and state < 'active' and not blocked and status = 'pending'
        and not exists (select from job_progress where job_id = jobs.id)
      limit ${limit}`.execute(this.database)
    return rows.map(({ id }) => id)
  }

  /** Offers again the entries whose heartbeat has stopped, and keeps pg-boss's tables in order. */
  async supervise(): Promise<void> {
    await (await this.boss()).supervise()
  }

  async close(): Promise<void> {
    const boss = await this.started?.catch(() => null)
    await boss?.stop({ graceful: false })
    await this.pool.end()
  }

  private async change(how: 'deleteJob' | 'touch', entries: Entry[], on: Database): Promise<void> {
    for (const [queue, some] of Map.groupBy(entries, (entry) => entry.queue))
      await (await this.boss())[how](queue, some.map(idOf), { db: fromKysely(on) })
  }

  private async start(): Promise<PgBoss> {
    const boss = new PgBoss({
      db: {
        executeSql: (text, values) =>
          this.pool.query(text, values).catch((error) => Promise.reject(explain(error, addressOf(this.url)))),
        listen: async (channel) => {
          if (this.onAdded) this.listener.listen(channel, this.onAdded)
          return { close: async () => {} }
        },
      },
      useListenNotify: true,
      // By itself it would run straight after an outage, and find that every heartbeat has stopped.
      supervise: false,
      monitorIntervalSeconds: Math.ceil(this.leaseSeconds / 2),
      schedule: false,
      registerInstance: false,
      openTelemetry: { enabled: false },
    })
    // Some come as plain copies of the error, which nobody else would know for an outage.
    boss.on('error', (error: Error & { kind?: string }) => {
      if (error.kind !== 'unavailable') this.onFault(new Error(error.message, { cause: error }))
    })
    try {
      return await boss.start()
    } catch (error) {
      await boss.stop({ graceful: false })
      throw error
    }
  }
}
