import { type RawBuilder, sql } from 'kysely'
import type { JobStatus } from '../../model/job'
import type { LineKind } from '../../model/library/annotation'
import type { Database } from '../schema'

/** Search reads this much of the inputs, as JSON, and of an error. */
const SEARCHED_CHARACTERS = 4096

/** A job, a workflow run or a sweep, as far as the index cares. */
export interface Subject {
  kind: LineKind
  id: string
  owner: string
  status: JobStatus | 'preparing'
  parent_id: string | null
  /** Of its package or workflow. */
  tool_id: string | null
  version_id: string | null
  name: string | null
  function_name: string | null
  created_at: string
  /** These two are JSON, perhaps cut short. */
  inputs: string | null
  error: string | null
  has_files: number
}

const start = (column: string): string => `substr(${column}, 1, ${SEARCHED_CHARACTERS})`
// Nobody typed the inputs of a step or of a sweep's row, and there may be millions of them.
const typedInputs = `case when s.parent_id is null then ${start('s.given_inputs')} end`
const packageName = '(select name from packages where id = s.package_id)'

/** Where each kind is kept, and the column of `search_entries` that points to it. */
export const SOURCES = {
  job: {
    table: 'jobs',
    column: 'job_id',
    facts: `s.parent_id, s.package_id as tool_id, ${packageName} as name, s.function_name, ${typedInputs} as inputs,
      ${start('s.error')} as error, case when s.kept_files is null then 0 else 1 end as has_files`,
  },
  run: {
    table: 'workflow_runs',
    column: 'run_id',
    facts: `s.parent_id, s.workflow_id as tool_id, s.slug as name, null as function_name, ${typedInputs} as inputs,
      ${start('s.failure')} as error, 0 as has_files`,
  },
  sweep: {
    table: 'sweeps',
    column: 'sweep_id',
    facts: `null as parent_id, coalesce(s.package_id, s.workflow_id) as tool_id, s.function_name,
      coalesce(${packageName}, (select slug from workflows where id = s.workflow_id)) as name,
      ${start('s.label')} as inputs, ${start('s.error')} as error, 0 as has_files`,
  },
} as const

/** `clause` follows the table, whose alias is `s`. */
async function subjectsOf(
  database: Database,
  kind: LineKind,
  clause: RawBuilder<unknown>,
): Promise<Subject[]> {
  const { table, facts } = SOURCES[kind]
  const select = `select '${kind}' as kind, s.id, s.owner, s.status, s.version_id, s.created_at, ${facts} from ${table} s`
  return (await sql<Subject>`${sql.raw(select)} ${clause}`.execute(database)).rows
}

export async function subjectById(
  database: Database,
  kind: LineKind,
  id: string,
): Promise<Subject | undefined> {
  return (await subjectsOf(database, kind, sql`where s.id = ${id}`))[0]
}

export function subjectsByIds(database: Database, kind: LineKind, ids: string[]): Promise<Subject[]> {
  return subjectsOf(database, kind, sql`where s.id in (${sql.join(ids)})`)
}

/** The oldest that have no entry, of those whose id is greater than `after`. */
export function unindexed(
  database: Database,
  kind: LineKind,
  after: string,
  limit: number,
): Promise<Subject[]> {
  const entry = sql`select 1 from search_entries where ${sql.ref(SOURCES[kind].column)} = s.id`
  return subjectsOf(
    database,
    kind,
    sql`where s.id > ${after} and not exists (${entry}) order by s.id limit ${limit}`,
  )
}

/** Those whose status is not the one in the index. */
export function outdated(database: Database, kind: LineKind, limit: number): Promise<Subject[]> {
  const { table, column } = SOURCES[kind]
  // As a subquery, so that the few open entries lead and no plan can walk the whole table.
  const ids = sql.raw(
    `select e.${column} from search_entries e where e.open_status is not null
      and e.open_status <> (select status from ${table} where id = e.${column}) limit ${limit}`,
  )
  return subjectsOf(database, kind, sql`where s.id in (${ids})`)
}

/** Some of a table's ids: those after `after`, up to `until` or with null to the end. */
export interface Stretch {
  kind: LineKind
  after: string
  until: string | null
}

/** The stretch that ends at `until`, and holds this many entries. The oldest begins after ''. */
export async function stretchUntil(
  database: Database,
  kind: LineKind,
  until: string | null,
  entries: number,
): Promise<Stretch> {
  const { column } = SOURCES[kind]
  const start = await database
    .selectFrom('search_entries')
    .select(`${column} as id`)
    .where(column, 'is not', null)
    .$if(until !== null, (query) => query.where(column, '<', until))
    .orderBy(column, 'desc')
    .limit(1)
    .offset(entries)
    .executeTakeFirst()
  return { kind, after: start?.id ?? '', until }
}

/** An id that sorts just before the stretch's first that has no entry, or null when each has one. */
export async function firstGap(database: Database, { kind, after, until }: Stretch): Promise<string | null> {
  const { table, column } = SOURCES[kind]
  const end = until === null ? sql`` : sql`and s.id <= ${until}`
  const { rows } = await sql<{
    id: string
  }>`select s.id from ${sql.table(table)} s where s.id > ${after} ${end}
    and not exists (select 1 from search_entries where ${sql.ref(column)} = s.id) order by s.id limit 1`.execute(
    database,
  )
  return rows[0]?.id.slice(0, -1) ?? null
}
