import { Database as Sqlite } from 'bun:sqlite'
import type { BlobStore } from '../blobs'
import { pacer } from './pace'

// What is still needed is found by reading every text column of every table, and not from a list of columns.
// A file's hash travels inside users' values, and a list could forget a later table. A hash that only looks like
// a blob's name keeps a file too long, which is the harmless way to be wrong.

/** What jobs print names nothing, and is most of a database. */
export const UNREAD_TABLES = ['job_logs']

const HASHES = /[0-9a-f]{64}/g
const IDS = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g

const OWNERS = ['id', 'parent_id', 'job_id', 'run_id', 'sweep_id']

/** A database file. For a dry run, the rows of the records in `without` count as deleted. */
export interface Records {
  path: string
  without?: Set<string>
}

/** Every text of a database, as it was at one moment. */
async function readTexts(
  { path, without }: Records,
  see: (text: string, table: string, column: string) => void,
): Promise<void> {
  using sqlite = new Sqlite(path, { readonly: true })
  sqlite.run('pragma busy_timeout = 30000; begin')
  const tables = sqlite
    .query<{ name: string }, []>(
      "select name from pragma_table_list where schema = 'main' and type = 'table'",
    )
    .all()
  const pace = pacer()
  for (const { name } of tables) {
    if (name.startsWith('sqlite_') || UNREAD_TABLES.includes(name)) continue
    using rows = sqlite.prepare<Record<string, unknown>, []>(`select * from "${name}"`)
    for (const row of rows.iterate()) {
      const isGone = without && OWNERS.some((column) => without.has(row[column] as string))
      for (const column in isGone ? {} : row) {
        const value = row[column]
        if (typeof value === 'string' && value.length >= 36) see(value, name, column)
      }
      const pause = pace()
      if (pause) await pause
    }
  }
}

/** Those of `among` that the database names, itself or through the file list of a version. */
export async function namedBlobs(
  records: Records,
  blobs: BlobStore,
  among: Set<string>,
): Promise<Set<string>> {
  const named = new Set<string>()
  const lists = new Set<string>()
  const see = (text: string): void => {
    for (const hash of text.match(HASHES) ?? []) if (among.has(hash)) named.add(hash)
  }
  await readTexts(records, (text, table, column) => {
    see(text)
    if (table === 'versions' && column === 'checksum') lists.add(text)
  })
  for (const checksum of lists) if (await blobs.has(checksum)) see(await blobs.open(checksum).text())
  return named
}

/** Those of `among` that a record mentions, other than in the `own` columns, given as `table.column`. */
export async function mentionedIds(
  records: Records,
  among: Set<string>,
  own: string[],
): Promise<Set<string>> {
  const mentioned = new Set<string>()
  if (among.size === 0) return mentioned
  await readTexts(records, (text, table, column) => {
    for (const id of text.match(IDS) ?? [])
      if (among.has(id) && !own.includes(`${table}.${column}`)) mentioned.add(id)
  })
  return mentioned
}
