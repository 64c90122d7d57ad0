import { afterAll, beforeAll, expect, test } from 'bun:test'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { sql } from 'kysely'
import { eventually } from '../../../tests/support/eventually'
import { POSTGRES_PASSWORD, startPostgres, type TestPostgres } from '../../../tests/support/postgres'
import { migrate } from '../migrate'
import { PackageTextStore, TEXTS } from '../package-texts'
import type { Database } from '../schema'
import { SecretKeys } from '../secret-keys'
import { AWKWARD_PLAIN } from '../store.test-support'
import { connectPostgres } from './connect'
import { openPostgres } from './database'

let postgres: TestPostgres
let url: string
let database: Database

beforeAll(async () => {
  postgres = await startPostgres()
  url = await postgres.freshDatabase()
  database = await connectPostgres(url, migrate)
})
afterAll(async () => {
  await database.destroy()
  await postgres.close()
})

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error('It worked')),
    (error) => error,
  )

test('every column sorts by bytes or holds 64 bits, in a database whose locale does not', async () => {
  expect((await sql`select 'a' < 'B' as english`.execute(database)).rows).toEqual([{ english: true }])
  const { rows } = await sql`select distinct data_type as type, collation_name as sorting
    from information_schema.columns where table_schema = 'public' order by 1`.execute(database)
  expect(rows).toEqual([
    { type: 'bigint', sorting: null },
    { type: 'double precision', sorting: null },
    { type: 'text', sorting: 'C' },
  ])
})

test('a database that cannot be used is refused with the cause, and without the password', async () => {
  const latin = await postgres.freshDatabase("encoding 'LATIN1' template template0")
  for (const [wrong, cause] of [
    [url.replace(POSTGRES_PASSWORD, `${POSTGRES_PASSWORD}-2`), 'password authentication failed'],
    [`${url}_missing`, 'does not exist'],
    [latin, 'its encoding is LATIN1, and must be UTF8'],
  ]) {
    const { message } = await failureOf(connectPostgres(wrong, migrate))
    expect(message).toContain(cause)
    expect(message).not.toContain(POSTGRES_PASSWORD)
  }
})

test.each(['fast', 'crash'] as const)(
  'after a %s stop each query is refused, until it is back',
  async (how) => {
    const asleep = database
      .transaction()
      .execute((transaction) => sql`select pg_sleep(600)`.execute(transaction))
    const cutOff = failureOf(asleep)
    const sleepers = sql`select 1 from pg_stat_activity where wait_event = 'PgSleep'`
    await eventually(async () => (await sleepers.execute(database)).rows.length)
    await postgres.stop(how)
    const refusal = {
      kind: 'unavailable',
      message: expect.stringContaining(`127.0.0.1:${postgres.port}/test_1 cannot be reached`),
    }
    expect(await cutOff).toMatchObject(refusal)
    // More than the pool has connections, so that one which was not given back would show.
    for (const error of await Promise.all(
      Array.from({ length: 25 }, () => failureOf(sleepers.execute(database))),
    ))
      expect(error).toMatchObject(refusal)
    await postgres.start()
    expect((await sleepers.execute(database)).rows).toEqual([])
  },
)

test('a server that falls silent fails the queries that wait for it, and a slow query is left alone', async () => {
  let isSilent = false
  const sockets: Socket[] = []
  const relay = createServer((near) => {
    const far = connect(postgres.port, '127.0.0.1')
    sockets.push(
      near.on('error', () => {}),
      far.on('error', () => {}),
    )
    near.on('data', (bytes) => isSilent || far.write(bytes))
    far.pipe(near)
  })
  await new Promise<void>((resolve) => relay.listen(0, '127.0.0.1', resolve))
  const relayed = url.replace(`:${postgres.port}/`, `:${(relay.address() as AddressInfo).port}/`)
  const [patient, hasty] = [60_000, 300].map((connectMs) => openPostgres(relayed, { connectMs, probeMs: 50 }))
  expect((await sql`select pg_sleep(0.3)`.execute(patient)).rows).toHaveLength(1)
  await patient.destroy()
  // It must have a connection, which a busy machine may not make in time at the first try.
  await eventually(() => sql`select 1`.execute(hasty).catch(() => null))
  isSilent = true
  expect(await failureOf(sql`select 1`.execute(hasty))).toMatchObject({ kind: 'unavailable' })
  await hasty.destroy()
  for (const socket of sockets) socket.destroy()
  relay.close()
})

test('secrets are unreadable without the key, and the key can be changed while old processes run', async () => {
  const [old, next] = ['o'.repeat(32), 'n'.repeat(32)]
  const textsWith = (...keys: string[]) => new PackageTextStore(database, new SecretKeys(keys))
  const [shop, wiki] = [TEXTS.variables('shop'), TEXTS.variables('wiki')]
  await textsWith().checkKey(false)
  await expect(textsWith().change(shop, () => 'A=1')).rejects.toThrow('TOOLCRIB_SECRET_KEY is not set')

  await textsWith(old).checkKey(true)
  await Promise.all([...'abcde'].map((letter) => textsWith(old).change(shop, (text) => text + letter)))
  expect([...(await textsWith(old).read(shop))].sort().join('')).toBe('abcde')
  await expect(textsWith().checkKey(false)).rejects.toThrow('TOOLCRIB_SECRET_KEY is not set here')
  await expect(textsWith(next).checkKey(true)).rejects.toThrow('TOOLCRIB_SECRET_KEY is another key here')
  await expect(textsWith().read(shop)).rejects.toThrow('TOOLCRIB_SECRET_KEY is not set here')

  await textsWith(next, old).change(wiki, () => `hunter2 ${AWKWARD_PLAIN}`)
  expect(await textsWith(old).read(wiki)).toBe(`hunter2 ${AWKWARD_PLAIN}`)
  await expect(textsWith(next).rotateKey()).rejects.toThrow('is another key')
  expect((await textsWith(next, old).rotateKey()).texts).toBe(2)
  expect(await textsWith(next).read(wiki)).toBe(`hunter2 ${AWKWARD_PLAIN}`)
  await expect(textsWith(old).checkKey(true)).rejects.toThrow('is another key')

  const [row] = await textsWith().rows(wiki)
  expect(Buffer.from(row.content, 'base64').includes('hunter2')).toBe(false)
  await database.updateTable('package_texts').set({ content: row.content }).execute()
  await expect(textsWith(next).read(shop)).rejects.toThrow(
    '"variables/shop" of the table package_texts has been altered',
  )
})
