import type { CompiledQuery, Insertable } from 'kysely'
import type { Database, Tables } from './schema'

/** Only these sizes are used, so each statement is built and prepared once. */
const GROUPS = [32, 8, 1]

const compiled = new WeakMap<object, Map<string, CompiledQuery>>()

/** Inserts rows that have the same columns in the same order. Building a query for them would cost more than running it. */
export async function insertMany<Name extends keyof Tables>(
  database: Database,
  table: Name,
  rows: Insertable<Tables[Name]>[],
): Promise<void> {
  const queries = compiled.getOrInsertComputed(database.getExecutor().adapter, () => new Map())
  let start = 0
  for (const size of GROUPS) {
    for (; start + size <= rows.length; start += size) {
      const group = rows.slice(start, start + size)
      const query = queries.getOrInsertComputed(`${table} ${size} ${Object.keys(group[0] ?? {})}`, () => ({
        ...database.insertInto(table).values(group.map(blank)).compile(),
      }))
      const parameters: unknown[] = []
      for (const row of group) parameters.push(...Object.values(row))
      await database.executeQuery({ ...query, parameters })
    }
  }
}

/** The query that is kept must not hold on to the first rows. */
const blank = <Row extends object>(row: Row): Row =>
  Object.fromEntries(Object.keys(row).map((column) => [column, 0])) as Row
