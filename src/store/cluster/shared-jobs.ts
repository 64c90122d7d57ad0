import { sql } from 'kysely'
import { fromJobRow, type Job, type JobRow, toJobRow } from '../job-record'
import type { JobStore } from '../jobs'
import type { JobWorker, Said } from '../queue'
import { saveSaid } from '../save-said'
import { type Database, now } from '../schema'
import type { ClusterPeers } from './cluster-peers'
import { type Entries, type Entry, queueOf } from './entries'

/** In the `worker` column of a pending job that has its entry, and so depends on no process. */
export const NOBODY = ''

/** What the parts of the shared queue have in common. */
export interface QueueContext {
  database: Database
  jobs: JobStore
  peers: ClusterPeers
  entries: Entries
  /** This process's id. */
  self: string
  leaseSeconds: number
}

/** Changes a job's row together with its entry or its log. */
export class SharedJobs {
  private readonly begin

  constructor(private readonly context: QueueContext) {
    const frozenMs = Math.ceil(context.leaseSeconds * 1000)
    this.begin = sql.raw(`begin; set local idle_in_transaction_session_timeout = ${frozenMs}`)
  }

  /** A process that freezes in this transaction loses its locks when it loses its lease. */
  transact<T>(work: (transaction: Database) => Promise<T>): Promise<T> {
    return this.context.database.connection().execute(async (connection) => {
      try {
        await this.begin.execute(connection)
        const result = await work(connection)
        await sql`commit`.execute(connection)
        return result
      } catch (error) {
        await sql`rollback`.execute(connection).catch(() => {})
        throw error
      }
    })
  }

  /** The entry for a job's next attempt, in a queue that exists. */
  async entryOf(worker: JobWorker, job: Job): Promise<{ entry: Entry; lane: string | null }> {
    const lane = await worker.laneOf(job)
    const queue = queueOf(await worker.kindOf(job), lane)
    await this.context.entries.ensure(queue)
    return { entry: { queue, job: job.id, attempts: job.attempts }, lane }
  }

  /** False when another job has its place. */
  insert(worker: JobWorker, job: Job, holder: string): Promise<boolean> {
    const { peers, entries, jobs } = this.context
    return peers.patiently(async (again) => {
      const { entry, lane } = await this.entryOf(worker, job)
      const isNew = await this.transact(async (transaction) => {
        const { numInsertedOrUpdatedRows } = await transaction
          .insertInto('jobs')
          .values(toJobRow(job, holder))
          .onConflict((conflict) => conflict.doNothing())
          .executeTakeFirstOrThrow()
        if (numInsertedOrUpdatedRows) await entries.add(transaction, entry, lane)
        return Boolean(numInsertedOrUpdatedRows)
      })
      return isNew || (again && (await jobs.statusOf(job.id)) !== undefined)
    })
  }

  /** Gives a job its entry if it is pending. Harmless to repeat. */
  async offer(worker: JobWorker, id: string): Promise<void> {
    const job = await this.context.jobs.get(id)
    if (job?.status !== 'pending') return
    const { entry, lane } = await this.entryOf(worker, job)
    await this.transact(async (transaction) => {
      const { numUpdatedRows } = await transaction
        .updateTable('jobs')
        .set({ worker: NOBODY })
        .where(isAt(job))
        .executeTakeFirstOrThrow()
      if (numUpdatedRows > 0) await this.context.entries.add(transaction, entry, lane)
    })
  }

  /** Marks as running here the jobs that these entries are still good for. */
  async claim(transaction: Database, entries: Entry[]): Promise<Job[]> {
    if (entries.length === 0) return []
    const ids = entries.map(({ job }) => job)
    const { rows } = await sql<JobRow>`
      with claimed as (
        update jobs set status = 'running', worker = ${this.context.self}, started_at = ${now()},
          attempts = jobs.attempts + 1
        from unnest(${ids}::text[], ${entries.map(({ attempts }) => attempts)}::bigint[]) as entry (id, attempts)
        where jobs.id = entry.id and jobs.attempts = entry.attempts and status = 'pending'
        returning jobs.*
      ), cleared as (
        delete from job_progress where job_id = any(${ids}) and job_id in (select id from claimed)
      )
      select * from claimed`.execute(transaction)
    return rows.map(fromJobRow)
  }

  /** Those whose claim was committed, when its answer was lost. The lock waits for a commit that is under way. */
  async stillClaimed(claimed: Job[]): Promise<Job[]> {
    const { database, self } = this.context
    const ids = claimed.map(({ id }) => id)
    const query = database.selectFrom('jobs').select(['id', 'status', 'worker', 'attempts'])
    const rows = await query.where('id', 'in', ids).forShare().execute()
    const held = rows.filter(({ status, worker }) => status === 'running' && worker === self)
    return claimed.filter((job) =>
      held.some(({ id, attempts }) => id === job.id && attempts === job.attempts),
    )
  }

  /** False, with nothing stored, when the job has moved on. It cannot while this is being written. */
  save(job: Job, said: Said): Promise<boolean> {
    let logEnd: number | undefined
    return this.context.peers.patiently(() =>
      this.transact(async (transaction) => {
        const query = transaction.selectFrom('jobs').select('id').where(isAt(job))
        if (!(await query.forNoKeyUpdate().executeTakeFirst())) return false
        const { end } = await transaction
          .selectFrom('job_logs')
          .select(sql<number>`coalesce(max(next_index), 0)`.as('end'))
          .where('job_id', '=', job.id)
          .executeTakeFirstOrThrow()
        logEnd ??= end
        // A log that has grown since the first try has these entries: only the answer to the commit was lost.
        if (end === logEnd) await saveSaid(transaction, job.id, said)
        return true
      }),
    )
  }

  /** Puts a sentence in the log and the progress of a pending job, once. */
  remark(id: string, message: string): Promise<void> {
    return this.transact(async (transaction) => {
      const job = transaction.selectFrom('jobs').select('id').where('id', '=', id)
      if (!(await job.where('status', '=', 'pending').forNoKeyUpdate().executeTakeFirst())) return
      const progress = transaction.selectFrom('job_progress').select('job_id').where('job_id', '=', id)
      if (await progress.executeTakeFirst()) return
      await saveSaid(transaction, id, {
        entries: [{ kind: 'stderr', chunk: `${message}\n` }],
        soFar: { progress: { step: null, total: null, message } },
      })
    })
  }

  /** The dead processes that have jobs which have not ended. */
  async deadHolders(): Promise<string[]> {
    const { rows } = await sql<{ worker: string }>`
      select distinct worker from jobs
      where completed_at is null and worker > ${NOBODY} and worker not in (select id from processes)`.execute(
      this.context.database,
    )
    return rows.map(({ worker }) => worker)
  }

  async countWaiting(): Promise<number> {
    const { rows } = await sql<{ count: number }>`
      select count(*) from jobs where completed_at is null and status = 'pending' and parent_id is null`.execute(
      this.context.database,
    )
    return rows[0]?.count ?? 0
  }
}

const isAt = ({ id, status, attempts }: Job) =>
  sql<boolean>`id = ${id} and status = ${status} and attempts = ${attempts}`
