import type { JobStatus } from '../model/job'
import { fromJobRow, type Job, type JobEnding, type JobRow, toJobRow, toJson } from './job-record'
import { preparedWrite } from './prepared'
import { type Database, now } from './schema'

/**
 * A job's record and its changes of status. Each change names the state that it starts from, so of two
 * processes that try the same one only one succeeds, and a job never has two results.
 */
export class JobStore {
  private readonly insertRow
  private readonly markRunning
  private readonly markEnded

  constructor(private readonly database: Database) {
    this.insertRow = preparedWrite(database, (p: JobRow) =>
      database
        .insertInto('jobs')
        .values({
          id: p.id,
          package_id: p.package_id,
          version_id: p.version_id,
          function_name: p.function_name,
          owner: p.owner,
          status: p.status,
          worker: p.worker,
          attempts: p.attempts,
          cancel_requested: 0,
          created_at: p.created_at,
          started_at: p.started_at,
          input_files: p.input_files,
          given_inputs: p.given_inputs,
          inputs: p.inputs,
          parent_id: p.parent_id,
          step: p.step,
          item: p.item,
          retry: p.retry,
          replay_of: p.replay_of,
        })
        .onConflict((conflict) => conflict.doNothing()),
    )
    const update = (p: { id: string; from: JobStatus; attempts: number }) =>
      database
        .updateTable('jobs')
        .where('id', '=', p.id)
        .where('status', '=', p.from)
        .where('attempts', '=', p.attempts)
    type Guard = Parameters<typeof update>[0]
    this.markRunning = preparedWrite(
      database,
      (p: Guard & Pick<JobRow, 'worker' | 'started_at'> & { next: number }) =>
        update(p).set({ status: 'running', worker: p.worker, started_at: p.started_at, attempts: p.next }),
    )
    type Ending = Pick<JobRow, 'status' | 'completed_at' | 'run' | 'error' | 'kept_files' | 'outputs'>
    this.markEnded = preparedWrite(database, (p: Guard & Ending) =>
      update(p).set({
        status: p.status,
        completed_at: p.completed_at,
        run: p.run,
        error: p.error,
        kept_files: p.kept_files,
        outputs: p.outputs,
      }),
    )
  }

  /** Gives the size of the inputs as stored, or null when another job has this one's place. */
  async insert(job: Job, worker: string): Promise<number | null> {
    const row = toJobRow(job, worker)
    return (await this.insertRow(row)) ? row.given_inputs.length : null
  }

  async get(id: string): Promise<Job | undefined> {
    const row = await this.database.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst()
    return row && fromJobRow(row)
  }

  async statusOf(id: string): Promise<JobStatus | undefined> {
    return (await this.database.selectFrom('jobs').select('status').where('id', '=', id).executeTakeFirst())
      ?.status
  }

  async newestOf(packageId: string): Promise<string | undefined> {
    const query = this.database.selectFrom('jobs').select('id').where('package_id', '=', packageId)
    return (await query.orderBy('id', 'desc').limit(1).executeTakeFirst())?.id
  }

  /** Null when the job is no longer pending. */
  async claim(job: Job, worker: string): Promise<Job | null> {
    const { id, attempts } = job
    const startedAt = now()
    const next = attempts + 1
    const done = await this.markRunning({
      id,
      from: 'pending',
      attempts,
      worker,
      started_at: startedAt,
      next,
    })
    return done ? { ...job, status: 'running', startedAt, attempts: next } : null
  }

  /** Null when the job has moved on since it was read. */
  async end(job: Job, ending: JobEnding): Promise<Job | null> {
    const completedAt = now()
    const done = await this.markEnded({
      id: job.id,
      from: job.status,
      attempts: job.attempts,
      status: ending.status,
      completed_at: completedAt,
      run: toJson(ending.run),
      error: toJson(ending.error),
      kept_files: toJson(ending.keptFiles),
      outputs: toJson(ending.outputs),
    })
    return done ? { ...job, ...ending, completedAt } : null
  }

  /** Makes a running job pending again. False when it has moved on, or someone asked to cancel it. */
  async putBack({ id, attempts }: Job): Promise<boolean> {
    const { numUpdatedRows } = await this.database
      .updateTable('jobs')
      .set({ status: 'pending', started_at: null })
      .where('id', '=', id)
      .where('status', '=', 'running')
      .where('attempts', '=', attempts)
      .where('cancel_requested', '=', 0)
      .executeTakeFirstOrThrow()
    return numUpdatedRows > 0
  }

  async requestCancel(id: string): Promise<void> {
    const unfinished = this.database
      .updateTable('jobs')
      .where('id', '=', id)
      .where('completed_at', 'is', null)
    await unfinished.set({ cancel_requested: 1 }).execute()
  }

  async withCancelRequested(ids: string[]): Promise<string[]> {
    const query = this.database.selectFrom('jobs').select('id').where('id', 'in', ids)
    return (await query.where('cancel_requested', '=', 1).execute()).map(({ id }) => id)
  }

  /** Of these attempts, those that were cancelled or have been taken away. One with no record yet is neither. */
  async toStop(attempts: Pick<Job, 'id' | 'attempts'>[]): Promise<Pick<Job, 'id' | 'attempts'>[]> {
    const ids = attempts.map(({ id }) => id)
    const query = this.database.selectFrom('jobs').select(['id', 'status', 'attempts', 'cancel_requested'])
    const rows = new Map((await query.where('id', 'in', ids).execute()).map((row) => [row.id, row]))
    return attempts.filter((attempt) => {
      const row = rows.get(attempt.id)
      return row && (row.cancel_requested || row.status !== 'running' || row.attempts !== attempt.attempts)
    })
  }

  /** Read in one step: a job that is looked up afterwards may be another process's next attempt. */
  async runningOf(worker: string): Promise<Job[]> {
    const query = this.database.selectFrom('jobs').selectAll().where('completed_at', 'is', null)
    return (await query.where('worker', '=', worker).where('status', '=', 'running').execute()).map(
      fromJobRow,
    )
  }

  async workersWithUnfinished(): Promise<string[]> {
    const query = this.database
      .selectFrom('jobs')
      .select('worker')
      .distinct()
      .where('completed_at', 'is', null)
    return (await query.execute()).map(({ worker }) => worker)
  }

  async unfinishedOf(worker: string, status: 'pending' | 'running'): Promise<string[]> {
    const query = this.database.selectFrom('jobs').select('id').where('completed_at', 'is', null)
    const rows = await query.where('worker', '=', worker).where('status', '=', status).execute()
    return rows.map(({ id }) => id).sort()
  }

  /** Takes over a dead process's pending jobs. Gives their ids, oldest first. */
  async adoptPending(from: string, to: string): Promise<string[]> {
    const rows = await this.database
      .updateTable('jobs')
      .set({ worker: to })
      .where('completed_at', 'is', null)
      .where('worker', '=', from)
      .where('status', '=', 'pending')
      .returning('id')
      .execute()
    return rows.map(({ id }) => id).sort()
  }
}
