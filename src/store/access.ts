import { type RawBuilder, sql } from 'kysely'
import type { Owned } from '../model/access'
import type { Caller } from '../model/caller'
import type { Database } from './schema'

export type OwnedTable = 'packages' | 'workflows'

/** The condition on a row of `packages` or `workflows` under which a caller sees it. */
export function isVisibleTo({ user, isAdmin, app }: Caller): RawBuilder<boolean> {
  if (isAdmin) return sql`1 = 1`
  if (user === null) return sql`visibility = 'public'`
  if (app) {
    return sql`(visibility = 'public' or id = ${app.packageId}
      or (visibility = 'internal' and owner = ${app.owner}))`
  }
  const joined = sql`select slug from members where user_name = ${user}`
  // Anyone can make an organisation and add anyone to it, which must not open up what that user owns.
  const colleagues = sql`select m.user_name from members m join organizations o on o.slug = m.slug
    where m.slug in (${joined})
    and (o.founder = m.user_name or o.founder in (select u.name from users u where u.is_admin = 1))`
  return sql`(visibility = 'public' or owner = ${user}
    or owner in (${joined} and role = 'admin')
    or (owner in (${joined}) and (visibility = 'internal' or creator = ${user}))
    or (visibility = 'internal' and owner in (${colleagues})))`
}

/** Those of these that exist and that the caller sees. A workflow's `name` is its slug. */
export async function visibleAmong(
  database: Database,
  table: OwnedTable,
  ids: string[],
  caller: Caller,
): Promise<(Owned & { name: string })[]> {
  if (ids.length === 0) return []
  const name = sql.ref(table === 'packages' ? 'name' : 'slug')
  const query = sql<Owned & { name: string }>`
    select id, owner, creator, visibility, ${name} as name from ${sql.table(table)}
    where id in (${sql.join(ids)}) and ${isVisibleTo(caller)}`
  return (await query.execute(database)).rows
}

export async function isOwnerName(database: Database, name: string): Promise<boolean> {
  const query = database.selectFrom('owners').select('name').where('name', '=', name)
  return (await query.executeTakeFirst()) !== undefined
}

const RESULT_TABLES = ['jobs', 'workflow_runs', 'sweeps']

/** Who ran the job, workflow run or sweep with this id. */
export async function ownerOfResult(database: Database, id: string): Promise<string | undefined> {
  const each = RESULT_TABLES.map((table) => sql`select owner from ${sql.table(table)} where id = ${id}`)
  const { rows } = await sql<{ owner: string }>`${sql.join(each, sql` union all `)}`.execute(database)
  return rows[0]?.owner
}

export async function hasRun(database: Database, user: string, functionId: string): Promise<boolean> {
  const job = await database
    .selectFrom('functions')
    .innerJoin('versions', 'versions.id', 'functions.version_id')
    .innerJoin('jobs', 'jobs.package_id', 'versions.package_id')
    .select('jobs.id')
    .where('functions.id', '=', functionId)
    .whereRef('jobs.version_id', '=', 'versions.id')
    .whereRef('jobs.function_name', '=', 'functions.name')
    .where('jobs.owner', '=', user)
    .limit(1)
    .executeTakeFirst()
  return job !== undefined
}

/** How many jobs, workflow runs and sweeps a user started that have not ended. Their parts do not count. */
export async function unfinishedCount(database: Database, owner: string): Promise<number> {
  const each = RESULT_TABLES.map((table) => {
    const isWhole = table === 'sweeps' ? sql`` : sql`and parent_id is null`
    return sql`(select count(*) from ${sql.table(table)} where completed_at is null and owner = ${owner} ${isWhole})`
  })
  const { rows } = await sql<{ total: number }>`select ${sql.join(each, sql` + `)} as total`.execute(database)
  return Number(rows[0]?.total)
}

/** The workflows with a version that uses this package or workflow. */
export async function workflowsUsing(database: Database, id: string): Promise<string[]> {
  const rows = await database
    .selectFrom('workflow_pins')
    .innerJoin('workflow_versions', 'workflow_versions.id', 'workflow_pins.version_id')
    .select('workflow_id')
    .distinct()
    .where('pinned_id', '=', id)
    .execute()
  return rows.map(({ workflow_id }) => workflow_id)
}
