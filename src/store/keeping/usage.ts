import { sql } from 'kysely'
import { fromJson, type Job, type KeptFiles } from '../job-record'
import type { Database } from '../schema'
import { breathe } from './old-work'

const PAGE = 1000
const TEXTS = ['run', 'error', 'input_files', 'kept_files', 'outputs', 'given_inputs', 'inputs']

export interface JobUsage {
  jobs: number
  /** Of their inputs, outputs and logs. */
  recordBytes: number
  /** Of their files, each counted once. */
  fileBytes: number
}

export async function jobUsage(database: Database, packageId: string): Promise<JobUsage> {
  const lengths = TEXTS.map((column) => sql`coalesce(octet_length(${sql.ref(column)}), 0)`)
  const log = sql`(select coalesce(sum(octet_length(entries)), 0) from job_logs where job_id = jobs.id)`
  const query = database
    .selectFrom('jobs')
    .select([
      'id',
      'input_files',
      'kept_files',
      sql<number>`${sql.join([...lengths, log], sql` + `)}`.as('bytes'),
    ])
    .where('package_id', '=', packageId)
  const usage = { jobs: 0, recordBytes: 0, fileBytes: 0 }
  const seen = new Set<string>()
  for (let after = ''; ; await breathe()) {
    const rows = await query.where('id', '>', after).orderBy('id').limit(PAGE).execute()
    for (const row of rows) {
      usage.jobs++
      usage.recordBytes += Number(row.bytes)
      const kept = fromJson<KeptFiles>(row.kept_files)
      const roles = [fromJson<Job['inputFiles']>(row.input_files), kept?.outputs, kept?.artifacts]
      for (const { sha256, size } of roles.flatMap((files) => Object.values(files ?? {}))) {
        if (!seen.has(sha256)) usage.fileBytes += size
        seen.add(sha256)
      }
      after = row.id
    }
    if (rows.length < PAGE) return usage
  }
}

/** The ids of all versions, drafts included. */
export async function versionIds(database: Database, packageId?: string): Promise<string[]> {
  const query = database.selectFrom('versions').select('id')
  const rows = await (packageId ? query.where('package_id', '=', packageId) : query).execute()
  return rows.map(({ id }) => id)
}
