import { sql } from 'kysely'
import type { Values } from '../model/values/value'
import { fromHeadRow, fromJson, HEAD_COLUMNS, type JobHead } from './job-record'
import type { Database } from './schema'

/** A page of history must stay small, however large its jobs are. */
const LONGEST_LISTED_JSON = 4096

export interface ListedJob extends JobHead {
  givenInputs: Values | null
  outputs: Values | null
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
    .select(HEAD_COLUMNS)
    .select([ifSmall('given_inputs').as('given_inputs'), ifSmall('outputs').as('outputs')])
    .orderBy('id', 'desc')
    .execute()
  return rows.map((row) => ({
    ...fromHeadRow(row),
    givenInputs: fromJson(row.given_inputs),
    outputs: fromJson(row.outputs),
  }))
}
