import { type RawBuilder, sql } from 'kysely'
import type { Database } from '../schema'

export interface Column {
  name: string
  type: string
}

/** The tables of the schema that Toolcrib works in, which leaves out the queue's. */
export async function postgresTables(database: Database): Promise<Map<string, Column[]>> {
  const { rows } = await sql<Column & { owner: string }>`
    select relname as owner, attname as name, format_type(atttypid, null) as type
    from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = (select oid from pg_namespace where nspname = current_schema())
      and relkind in ('r', 'p') and attnum > 0 and not attisdropped
    order by relname, attnum`.execute(database)
  return Map.groupBy(rows, ({ owner }) => owner)
}

/** Reads a query's rows a page at a time, so that no table need fit in memory. */
export async function* pagesOf<Row>(
  transaction: Database,
  query: RawBuilder<Row>,
  pageRows: number,
): AsyncGenerator<Row[]> {
  await sql`declare pages no scroll cursor for ${query}`.execute(transaction)
  for (let count = pageRows; count === pageRows; ) {
    const { rows } = await sql.raw<Row>(`fetch ${pageRows} from pages`).execute(transaction)
    count = rows.length
    yield rows
  }
  await sql`close pages`.execute(transaction)
}

export async function postgresFacts(database: Database): Promise<{ version: string; bytes: number }> {
  const { rows } = await sql<{ version: string; bytes: number }>`
    select current_setting('server_version') as version, pg_database_size(current_database()) as bytes`.execute(
    database,
  )
  return rows[0] ?? { version: '', bytes: 0 }
}
