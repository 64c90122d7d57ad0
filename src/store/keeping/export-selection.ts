import { sql } from 'kysely'
import type { Database } from '../schema'

export interface ExportFilter {
  starred?: boolean
  tag?: string
  packageId?: string
}

/** The ended jobs and workflow runs that meet all of a filter, oldest first. */
export async function selectForExport(
  database: Database,
  { starred, tag, packageId }: ExportFilter,
): Promise<string[]> {
  if (!starred && tag === undefined) {
    const jobs = database
      .selectFrom('jobs')
      .select('id')
      .where('package_id', '=', packageId ?? '')
    const rows = await jobs
      .where('parent_id', 'is', null)
      .where('completed_at', 'is not', null)
      .orderBy('id')
      .execute()
    return rows.map(({ id }) => id)
  }
  const ended = (table: string): unknown =>
    sql`select 1 from ${sql.table(table)} where id = subject_id and completed_at is not null`
  const isWanted = packageId
    ? sql`exists (${ended('jobs')} and package_id = ${packageId})`
    : sql`(exists (${ended('jobs')}) or exists (${ended('workflow_runs')}))`
  const { rows } = await sql<{ subject_id: string; tags: string }>`
    select subject_id, tags from annotations
    where file = '' and is_starred >= ${starred ? 1 : 0} and ${isWanted} order by subject_id`.execute(
    database,
  )
  const hasTag = (tags: string[]): boolean =>
    tags.some((one) => one.toLowerCase() === tag?.trim().toLowerCase())
  return rows.flatMap(({ subject_id, tags }) =>
    tag === undefined || hasTag(JSON.parse(tags)) ? subject_id : [],
  )
}
