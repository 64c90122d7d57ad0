import type { SelectQueryBuilder } from 'kysely'
import type { Tables } from '../schema'

export interface Window {
  limit: number
  offset: number
}

export interface Listed<Row> {
  rows: Row[]
  total: number
}

/** A window of an ordered query's rows, and how many it has in all. */
export async function pageOf<Table extends keyof Tables, Row>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  { limit, offset }: Window,
): Promise<Listed<Row>> {
  const counted = query
    .clearSelect()
    .clearOrderBy()
    .select(({ fn }) => fn.countAll().as('total'))
  const { total } = (await counted.executeTakeFirstOrThrow()) as { total: number | string }
  return { rows: (await query.limit(limit).offset(offset).execute()) as Row[], total: Number(total) }
}
