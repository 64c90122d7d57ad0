import { Database as Sqlite } from 'bun:sqlite'
import { sql } from 'kysely'
import type { BlobStore } from '../blobs'
import { pagesOf, postgresTables } from '../postgres/catalog'
import type { Database } from '../schema'
import { sqliteTables } from '../sqlite'
import { pacer } from './pace'

// What is still needed is found by reading every text column of every table, and not from a list of columns.
// A file's hash travels inside users' values, and a list could forget a later table. A hash that only looks like
// a blob's name keeps a file too long, which is the harmless way to be wrong.

/** What jobs print names nothing, and is most of a database. Claims outlast the need for their blobs. */
export const UNREAD_TABLES = ['job_logs', 'blob_claims']

const HASHES = /[0-9a-f]{64}/g
const IDS = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g

const OWNERS = ['id', 'parent_id', 'job_id', 'run_id', 'sweep_id']

/** PostgreSQL picks the hashes and ids out of a longer text, so that a page of rows stays small. */
const LONGEST_FETCHED = 16_384
const PAGE_ROWS = 500

/** An SQLite file, or PostgreSQL. For a dry run, the rows of the records in `without` count as deleted. */
export type Records = ({ path: string } | { postgres: Database }) & { without?: Set<string> }

type SeeRow = (table: string, row: Record<string, unknown>) => Promise<void> | undefined

/** Every text of a database, as it was at one moment. */
function readTexts(
  records: Records,
  see: (text: string, table: string, column: string) => void,
): Promise<void> {
  const { without } = records
  const pace = pacer()
  const seeRow: SeeRow = (table, row) => {
    const isGone = without && OWNERS.some((column) => without.has(row[column] as string))
    for (const column in isGone ? {} : row) {
      const value = row[column]
      if (typeof value === 'string' && value.length >= 36) see(value, table, column)
    }
    return pace()
  }
  return 'path' in records ? readSqlite(records.path, seeRow) : readPostgres(records.postgres, seeRow)
}

async function readSqlite(path: string, see: SeeRow): Promise<void> {
  using sqlite = new Sqlite(path, { readonly: true })
  sqlite.run('pragma busy_timeout = 30000; begin')
  for (const name of sqliteTables(sqlite)) {
    if (UNREAD_TABLES.includes(name)) continue
    using rows = sqlite.prepare<Record<string, unknown>, []>(`select * from "${name}"`)
    for (const row of rows.iterate()) {
      const pause = see(name, row)
      if (pause) await pause
    }
  }
}

function readPostgres(database: Database, see: SeeRow): Promise<void> {
  const pattern = sql.lit(`${HASHES.source}|${IDS.source}`)
  const shortened = (name: string) => sql`
    case when octet_length(${sql.id(name)}) <= ${sql.lit(LONGEST_FETCHED)} then ${sql.id(name)}
    else (select string_agg(distinct found[1], ' ') from regexp_matches(${sql.id(name)}, ${pattern}, 'g') as found)
    end as ${sql.id(name)}`
  return database
    .transaction()
    .setIsolationLevel('repeatable read')
    .execute(async (transaction) => {
      for (const [table, columns] of await postgresTables(transaction)) {
        const texts = columns.flatMap(({ name, type }) => (type === 'text' ? shortened(name) : []))
        if (UNREAD_TABLES.includes(table) || texts.length === 0) continue
        const query = sql<Record<string, unknown>>`select ${sql.join(texts)} from ${sql.id(table)}`
        for await (const rows of pagesOf(transaction, query, PAGE_ROWS))
          for (const row of rows) await see(table, row)
      }
    })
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
  for (const checksum of lists) if (await blobs.has(checksum)) see(await (await blobs.open(checksum)).text())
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
