import { PostgresAdapter, sql } from 'kysely'
import type { Database } from './schema'

export const isPostgres = (database: Database): boolean =>
  database.getExecutor().adapter instanceof PostgresAdapter

/** PostgreSQL refuses an index entry of more than about 2,700 bytes. */
export const fitsIndex = (database: Database, text: string): boolean =>
  !isPostgres(database) || Buffer.byteLength(text) <= 2500

/**
 * Waits for the other transactions that took this name, and keeps later ones waiting until this one ends. Take it
 * before the reads that it guards. SQLite has one writer, and needs none.
 */
export async function lock(transaction: Database, name: string): Promise<void> {
  if (!isPostgres(transaction)) return
  await sql`select pg_advisory_xact_lock(hashtextextended(${`toolcrib ${name}`}, 0))`.execute(transaction)
}

/** Keeps rows from being deleted (`share`), or from being changed or newly referred to, until the transaction ends. */
export async function lockRows(
  transaction: Database,
  table: 'packages' | 'workflows',
  ids: string[],
  mode?: 'share',
): Promise<void> {
  if (!isPostgres(transaction)) return
  const rows = transaction.selectFrom(table).select('id').where('id', 'in', ids).orderBy('id')
  await (mode ? rows.forKeyShare() : rows.forUpdate()).execute()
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
