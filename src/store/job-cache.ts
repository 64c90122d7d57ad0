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

  /** Does nothing for an attempt that was given up: the next may have had other secrets, and so another key. */
  async add({ id, attempts }: Job, key: string): Promise<void> {
    const current = this.database
      .selectFrom('jobs')
      .select(({ val }) => ['id', val(key).as('key')])
      .where('id', '=', id)
      .where('attempts', '=', attempts)
    await this.database
      .insertInto('job_cache')
      .columns(['job_id', 'key'])
      .expression(current)
      .onConflict((conflict) => conflict.column('job_id').doUpdateSet({ key }))
      .execute()
  }
}
