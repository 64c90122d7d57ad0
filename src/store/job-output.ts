import type { LogEntry, Progress } from '../model/job'
import type { Database } from './schema'

/** What a job says while it runs. Kept apart from its record, which may be large and is seldom written. */
export class JobOutputStore {
  constructor(private readonly database: Database) {}

  /** Only the process that runs a job appends to its log, one batch at a time. */
  async appendLog(jobId: string, entries: LogEntry[]): Promise<void> {
    await this.database
      .insertInto('job_logs')
      .values(({ selectFrom }) => ({
        job_id: jobId,
        next_index: selectFrom('job_logs')
          .select((e) =>
            e(e.fn.coalesce(e.fn.max<number>('next_index'), e.lit(0)), '+', entries.length).as('next'),
          )
          .where('job_id', '=', jobId),
        entries: JSON.stringify(entries),
      }))
      .execute()
  }

  async readLog(jobId: string, since: number): Promise<{ entries: LogEntry[]; nextIndex: number }> {
    const batches = await this.database
      .selectFrom('job_logs')
      .select(['next_index', 'entries'])
      .where('job_id', '=', jobId)
      .where('next_index', '>', since)
      .orderBy('next_index')
      .execute()
    const nextIndex = batches.at(-1)?.next_index ?? since
    const entries = batches.flatMap((batch) => JSON.parse(batch.entries) as LogEntry[])
    return { entries: entries.slice(entries.length - (nextIndex - since)), nextIndex }
  }

  async saveProgress(jobId: string, progress: Progress): Promise<void> {
    const row = { job_id: jobId, progress: JSON.stringify(progress) }
    await this.database
      .insertInto('job_progress')
      .values(row)
      .onConflict((conflict) => conflict.column('job_id').doUpdateSet({ progress: row.progress }))
      .execute()
  }

  async readProgress(jobId: string): Promise<Progress | null> {
    const query = this.database.selectFrom('job_progress').select('progress').where('job_id', '=', jobId)
    const row = await query.executeTakeFirst()
    return row ? JSON.parse(row.progress) : null
  }
}
