import { type RawBuilder, sql } from 'kysely'
import type { Database } from '../schema'

// Work is pruned in wholes: a job that was sent by itself, or a run or sweep with all that it started.

/** For each run or sweep that `seeds` selects as `id`, the outermost one that it is part of. */
async function wholesOf(database: Database, seeds: RawBuilder<unknown>): Promise<Map<string, string>> {
  const { rows } = await sql<{ seed: string; id: string }>`
    with recursive up (seed, id) as (
      select id, id from (${seeds}) as seeds where id is not null
      union
      select seed, parent_id from up join workflow_runs r on r.id = up.id where parent_id is not null
    )
    select seed, id from up
    where not exists (select 1 from workflow_runs r where r.id = up.id and parent_id is not null)`.execute(
    database,
  )
  return new Map(rows.map(({ seed, id }) => [seed, id]))
}

const PRECIOUS = sql`
  select subject_id as id from annotations where kind in ('run', 'sweep')
  union select (select parent_id from jobs where id = subject_id) from annotations
  union select parent_id from jobs where completed_at is null
  union select id from workflow_runs where is_tracked = 1
  union select id from workflow_runs where completed_at is null
  union select id from sweeps where completed_at is null`

/** Those of these runs and sweeps that may go, if all others stay. */
export async function unspared(database: Database, ids: string[]): Promise<string[]> {
  const going = new Set(ids)
  for (const whole of (await wholesOf(database, PRECIOUS)).values()) going.delete(whole)

  const resuming = sql`from workflow_runs where resumed_from is not null`
  const { rows } = await sql<{
    id: string
    resumed_from: string
  }>`select id, resumed_from ${resuming}`.execute(database)
  const wholes = await wholesOf(database, sql`select id ${resuming} union select resumed_from ${resuming}`)
  // A run that stays shows the jobs of those that it resumed, however long the chain.
  for (let size = -1; size !== going.size; ) {
    size = going.size
    for (const { id, resumed_from } of rows) {
      if (!going.has(wholes.get(id) ?? id)) going.delete(wholes.get(resumed_from) ?? resumed_from)
    }
  }
  return [...going]
}

/** Of a job, run or sweep: neither it nor a file of it has a star, a label or a tag. */
export const isUnmarked = (table: string): RawBuilder<boolean> =>
  sql`not exists (select 1 from annotations where subject_id = ${sql.ref(`${table}.id`)})`
