import { fromJson, type RunFacts } from './job-record'
import type { Database } from './schema'

/** How the jobs of these parents ran. A job that never started has no facts. */
export async function runFactsOf(database: Database, parentIds: string[]): Promise<RunFacts[]> {
  const rows = await database.selectFrom('jobs').select('run').where('parent_id', 'in', parentIds).execute()
  return rows.flatMap(({ run }) => fromJson<RunFacts>(run) ?? [])
}
