import { sql } from 'kysely'
import { foldName } from '../../model/library/annotation'
import type { Database } from '../schema'

export interface ExportFilter {
  /** Who ran them. Anyone, when left out. */
  owner?: string
  starred?: boolean
  tag?: string
  packageId?: string
}

/** The ended jobs, workflow runs and sweeps that meet all of a filter, oldest first. */
export async function selectForExport(
  database: Database,
  { owner, starred, tag, packageId }: ExportFilter,
): Promise<string[]> {
  const ofOwner = owner === undefined ? sql`` : sql`and owner = ${owner}`
  if (!starred && tag === undefined) {
    const isOurs = sql`package_id = ${packageId ?? ''} and completed_at is not null ${ofOwner}`
    const { rows } = await sql<{ id: string }>`
      select id from jobs where ${isOurs} and parent_id is null
      union all select id from sweeps where ${isOurs} order by id`.execute(database)
    return rows.map(({ id }) => id)
  }
  const ofPackage = packageId ? sql`and package_id = ${packageId}` : sql``
  const ended = (packageId ? ['jobs', 'sweeps'] : ['jobs', 'sweeps', 'workflow_runs']).map(
    (table) =>
      sql`exists (select 1 from ${sql.table(table)} where id = subject_id and completed_at is not null ${ofPackage} ${ofOwner})`,
  )
  const isWanted = sql`(${sql.join(ended, sql` or `)})`
  const { rows } = await sql<{ subject_id: string; tags: string }>`
    select subject_id, tags from annotations
    where file = '' and is_starred >= ${starred ? 1 : 0} and ${isWanted} order by subject_id`.execute(
    database,
  )
  const hasTag = (tags: string[]): boolean => tags.some((one) => foldName(one) === foldName(tag ?? ''))
  return rows.flatMap(({ subject_id, tags }) =>
    tag === undefined || hasTag(JSON.parse(tags)) ? subject_id : [],
  )
}
