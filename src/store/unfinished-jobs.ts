import type { JobStatus } from '../model/job'
import { countOf } from './page-of'
import type { Database } from './schema'

export interface UnfinishedGroup {
  versionId: string
  status: JobStatus
  total: number
  /** When the first of them was accepted. */
  oldest: string
}

export async function countUnfinished(database: Database): Promise<{ pending: number; running: number }> {
  const jobs = database.selectFrom('jobs').where('completed_at', 'is', null)
  return {
    pending: await countOf(jobs.where('status', '=', 'pending')),
    running: await countOf(jobs.where('status', '=', 'running')),
  }
}

export async function unfinishedByVersion(database: Database): Promise<UnfinishedGroup[]> {
  const rows = await database
    .selectFrom('jobs')
    .select(['version_id as versionId', 'status'])
    .select(({ fn }) => [fn.countAll().as('total'), fn.min('created_at').as('oldest')])
    .where('completed_at', 'is', null)
    .groupBy(['status', 'version_id'])
    .execute()
  return rows.map((row) => ({ ...row, total: Number(row.total) }))
}
