import { sql } from 'kysely'
import type { JobStatus } from '../model/job'
import type { Values } from '../model/values/value'
import { fromJson, type Job, PLACE_COLUMNS, placeOf } from './job-record'
import type { Database } from './schema'

/** A page of history must stay small, however large its jobs are. */
const LONGEST_LISTED_JSON = 4096

export interface JobFilter {
  packageId?: string
  versionId?: string
  functionName?: string
  status?: JobStatus
  parentId?: string
  limit: number
  offset: number
}

export type ListedJob = Omit<Job, 'givenInputs' | 'inputs' | 'inputFiles' | 'keptFiles' | 'attempts'> & {
  givenInputs: Values | null
}

const ifSmall = (column: string) =>
  sql<
    string | null
  >`case when octet_length(${sql.ref(column)}) <= ${LONGEST_LISTED_JSON} then ${sql.ref(column)} end`

/** Newest first. */
export async function listJobs(
  database: Database,
  filter: JobFilter,
): Promise<{ jobs: ListedJob[]; total: number }> {
  let query = database.selectFrom('jobs')
  if (filter.packageId) query = query.where('package_id', '=', filter.packageId)
  if (filter.versionId) query = query.where('version_id', '=', filter.versionId)
  if (filter.functionName) query = query.where('function_name', '=', filter.functionName)
  if (filter.status) query = query.where('status', '=', filter.status)
  if (filter.parentId) query = query.where('parent_id', '=', filter.parentId)
  const { total } = await query.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow()
  const rows = await query
    .select(['id', 'package_id', 'version_id', 'function_name', 'owner', 'status', 'run', 'error'])
    .select(['created_at', 'started_at', 'completed_at', ...PLACE_COLUMNS])
    .select([ifSmall('given_inputs').as('given_inputs'), ifSmall('outputs').as('outputs')])
    .orderBy('id', 'desc')
    .limit(filter.limit)
    .offset(filter.offset)
    .execute()
  const jobs = rows.map(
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
  return { jobs, total: Number(total) }
}
