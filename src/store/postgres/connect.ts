import { sql } from 'kysely'
import { messageOf, Refusal } from '../../model/refusal'
import type { Database } from '../schema'
import { addressOf } from './address'
import { openPostgres } from './database'

/** Opens the database and does `prepare` on it, or says why it cannot be used. */
export async function connectPostgres(
  url: string,
  prepare: (database: Database) => Promise<void>,
): Promise<Database> {
  const database = openPostgres(url)
  try {
    const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(database)
    const encoding = rows[0]?.server_encoding
    if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and must be UTF8`)
    await prepare(database)
    return database
  } catch (cause) {
    await database.destroy()
    if (cause instanceof Refusal) throw cause
    throw new Refusal(
      'invalid',
      `The database at ${addressOf(url)} cannot be used: ${messageOf(cause)}. Mend it, or correct TOOLCRIB_DATABASE_URL.`,
      { cause },
    )
  }
}
