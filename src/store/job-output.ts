import type { LogEntry, Progress } from '../model/job'
import type { Values } from '../model/values/value'
import { fromJson, toJson } from './job-record'
import type { Database } from './schema'

export interface SoFar {
  progress: Progress | null
  /** Of a job that streams, until it has completed. */
  outputs: Values | null
}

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

  /** Sets the parts that are given. */
  async saveSoFar(jobId: string, { progress, outputs }: Partial<SoFar>): Promise<void> {
    const change = {
      ...(progress !== undefined && { progress: toJson(progress) }),
      ...(outputs !== undefined && { outputs: toJson(outputs) }),
    }
    await this.database
      .insertInto('job_progress')
      .values({ job_id: jobId, ...change })
      .onConflict((conflict) => conflict.column('job_id').doUpdateSet(change))
      .execute()
  }

  async readSoFar(jobId: string): Promise<SoFar> {
    const query = this.database.selectFrom('job_progress').selectAll().where('job_id', '=', jobId)
    const row = await query.executeTakeFirst()
    return { progress: fromJson(row?.progress ?? null), outputs: fromJson(row?.outputs ?? null) }
  }
}
