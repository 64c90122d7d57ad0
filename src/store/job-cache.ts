import { fromJobRow, type Job } from './job-record'
import type { Database } from './schema'

/** Finds jobs by what they computed. An entry holds no result of its own, and goes with its job. */
export class JobCacheStore {
  constructor(private readonly database: Database) {}

  /** The newest job that completed under this key. */
  async find(key: string): Promise<Job | undefined> {
    const row = await this.database
      .selectFrom('job_cache')
      .innerJoin('jobs', 'jobs.id', 'job_cache.job_id')
      .selectAll('jobs')
      .where('key', '=', key)
      .where('status', '=', 'completed')
      .orderBy('job_id', 'desc')
      .limit(1)
      .executeTakeFirst()
    return row && fromJobRow(row)
  }

  async add(jobId: string, key: string): Promise<void> {
    await this.database
      .insertInto('job_cache')
      .values({ job_id: jobId, key })
      .onConflict((conflict) => conflict.column('job_id').doUpdateSet({ key }))
      .execute()
  }
}
