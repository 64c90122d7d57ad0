import { sql } from 'kysely'
import type { Values } from '../model/values/value'
import { fromJson, type Job, PLACE_COLUMNS, placeOf } from './job-record'
import type { Database } from './schema'

/** A page of history must stay small, however large its jobs are. */
const LONGEST_LISTED_JSON = 4096

export type ListedJob = Omit<Job, 'givenInputs' | 'inputs' | 'inputFiles' | 'keptFiles' | 'attempts'> & {
  givenInputs: Values | null
}

const ifSmall = (column: string) =>
  sql<
    string | null
  >`case when octet_length(${sql.ref(column)}) <= ${LONGEST_LISTED_JSON} then ${sql.ref(column)} end`

/** Newest first. The search index says which ids make a page. */
export async function listedJobs(database: Database, ids: string[]): Promise<ListedJob[]> {
  if (ids.length === 0) return []
  const rows = await database
    .selectFrom('jobs')
    .where('id', 'in', ids)
    .select(['id', 'package_id', 'version_id', 'function_name', 'owner', 'status', 'run', 'error'])
    .select(['created_at', 'started_at', 'completed_at', ...PLACE_COLUMNS])
    .select([ifSmall('given_inputs').as('given_inputs'), ifSmall('outputs').as('outputs')])
    .orderBy('id', 'desc')
    .execute()
  return rows.map(
    (row): ListedJob => ({
      id: row.id,
      packageId: row.package_id,
      versionId: row.version_id,
      functionName: row.function_name,
      owner: row.owner,
      place: placeOf(row),
      status: row.status,
      givenInputs: fromJson(row.given_inputs),
      outputs: fromJson(row.outputs),
      error: fromJson(row.error),
      run: fromJson(row.run),
      createdAt: row.created_at,
      startedAt: row.started_at,
      completedAt: row.completed_at,
    }),
  )
}
