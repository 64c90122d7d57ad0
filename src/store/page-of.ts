import type { SelectQueryBuilder } from 'kysely'
import type { Tables } from './schema'

export interface Window {
  limit: number
  offset: number
}

export interface Listed<Row> {
  rows: Row[]
  total: number
}

type Query<Table extends keyof Tables, Row> = SelectQueryBuilder<Tables, Table, Row>

export async function countOf<Table extends keyof Tables, Row>(query: Query<Table, Row>): Promise<number> {
  const counted = query
    .clearSelect()
    .clearOrderBy()
    .select(({ fn }) => fn.countAll().as('total'))
  return ((await counted.executeTakeFirstOrThrow()) as { total: number }).total
}

/** A window of an ordered query's rows, and how many it has in all. */
export async function pageOf<Table extends keyof Tables, Row>(
  query: Query<Table, Row>,
  { limit, offset }: Window,
): Promise<Listed<Row>> {
  return { rows: (await query.limit(limit).offset(offset).execute()) as Row[], total: await countOf(query) }
}
