import { PostgresAdapter, sql } from 'kysely'
import { Refusal } from '../model/refusal'
import type { Database } from './schema'

export const isPostgres = (database: Database): boolean =>
  database.getExecutor().adapter instanceof PostgresAdapter

/** Whether the database or the file store could not be reached. What was asked of it may or may not be done. */
export const isOutage = (error: unknown): boolean => error instanceof Refusal && error.kind === 'unavailable'

/**
 * Waits for the other transactions that took this name, and keeps later ones waiting until this one ends. Take it
 * before the reads that it guards. Any number may hold a name `shared`. SQLite has one writer, and needs none.
 */
export async function lock(transaction: Database, name: string, mode?: 'shared'): Promise<void> {
  if (!isPostgres(transaction)) return
  const take = sql.raw(mode ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock')
  await sql`select ${take}(hashtextextended(${`toolcrib ${name}`}, 0))`.execute(transaction)
}

/** Runs `work` in a transaction that has taken the lock of this name. */
export function exclusively<T>(
  database: Database,
  name: string,
  work: (transaction: Database) => Promise<T>,
): Promise<T> {
  return database.transaction().execute(async (transaction) => {
    await lock(transaction, name)
    return work(transaction)
  })
}
