import { afterEach, beforeEach, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { temporaryFolder } from '../../../tests/support/folders'
import { EVERY_BLOB } from '../../store/keeping/blob-holds'
import { UNREAD_TABLES } from '../../store/keeping/mentions'
import { openStore, type Store } from '../../store/store'
import { collectBlobs } from './collect-blobs'

let home: string
let store: Store
/** Has a scratch folder and a connection of its own, as another process would. */
let other: Store

beforeEach(async () => {
  home = temporaryFolder()
  store = await openStore({ home, concurrency: 1, role: 'command' })
  other = await openStore({ home, concurrency: 1, role: 'command' })
})
afterEach(() => Promise.all([store.close(), other.close()]))

async function unheld(text: string) {
  using hold = store.blobs.hold()
  return (await store.blobs.put([Buffer.from(text)], hold)).sha256
}

const collect = async () => (await collectBlobs({ store, settings: { home } })).map(({ sha256 }) => sha256)

test('a blob that any text column of any table names is kept, also of a table added later', async () => {
  await sql`create table later_feature (id text, detail text)`.execute(store.database)
  await sql`pragma foreign_keys = off`.execute(store.database)
  const { rows } = await sql<{ owner: string; name: string; type: string }>`
    select t.name as owner, c.name, lower(c.type) as type from pragma_table_list t, pragma_table_info(t.name) c
    where t.schema = 'main' and t.name not like 'sqlite_%'`.execute(store.database)
  // The collector reads text. A binary column could hide a blob's name from it, and so could an unread table.
  expect(
    rows.filter(({ type }) => !['text', 'integer', 'bigint', 'double precision'].includes(type)),
  ).toEqual([])
  expect(UNREAD_TABLES).toEqual(['job_logs', 'blob_claims'])
  expect(rows.flatMap(({ owner, name }) => (owner === 'job_logs' ? name : []))).toEqual([
    'job_id',
    'next_index',
    'entries',
  ])

  for (const [table, columns] of Map.groupBy(rows, ({ owner }) => owner)) {
    if (UNREAD_TABLES.includes(table)) continue
    const values = []
    for (const { name, type } of columns)
      values.push(type === 'text' ? `{"a":[{"sha256":"${await unheld(`${table}.${name}`)}"}]}` : 999)
    await sql`insert into ${sql.table(table)} values (${sql.join(values)})`.execute(store.database)
  }
  const orphan = await unheld('nothing names this')
  expect((await store.blobs.list()).length).toBeGreaterThan(100)
  expect(await collect()).toEqual([orphan])
  expect(await store.blobs.has(orphan)).toBe(false)
})

test('a blob that was put with no hold stays while its process lives', async () => {
  const passing = await openStore({ home, concurrency: 1, role: 'command' })
  const { sha256 } = await passing.blobs.put([Buffer.from('leased')])
  expect(await collect()).toEqual([])
  await passing.close()
  expect(await collect()).toEqual([sha256])
})

test('a hold of thousands keeps its first and its last until it ends, with no file for each', async () => {
  const [first, last] = [await unheld('first'), await unheld('last')]
  {
    using hold = other.blobs.hold()
    for (const sha256 of [first, ...Array.from({ length: 2000 }, (_, n) => `${n}`), last]) hold.add(sha256)
    expect(readdirSync(join(other.presence.scratch, 'held')).length).toBeLessThan(1000)
    expect(await collect()).toEqual([])
  }
  expect(await collect()).toEqual([first, last].sort())
})

test('a backup under way keeps every blob', async () => {
  await unheld('old')
  using hold = other.blobs.hold()
  hold.add(EVERY_BLOB)
  expect(await collect()).toEqual([])
})
