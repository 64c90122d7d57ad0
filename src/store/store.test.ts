import { afterEach, beforeEach, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { temporaryFolder } from '../../tests/support/folders'
import { endingWith, type Job } from './job-record'
import { MIGRATIONS, migrate } from './migrate'
import { newId, now } from './schema'
import { openStore, type Store } from './store'

let home: string
let store: Store
const open = () => openStore({ home, concurrency: 1, adopts: false })

beforeEach(async () => {
  home = temporaryFolder()
  store = await open()
})
afterEach(() => store.close())

async function pendingJob(inputs = {}, place = null) {
  const job: Job = {
    ...endingWith('failed', null),
    id: newId(),
    packageId: (await store.packages.ensure('local', 'p')).id,
    versionId: newId(),
    functionName: 'f',
    owner: 'local',
    place,
    replayOf: undefined,
    status: 'pending',
    attempts: 0,
    givenInputs: inputs,
    inputs,
    inputFiles: null,
    createdAt: now(),
    startedAt: null,
    completedAt: null,
  }
  await store.jobs.insert(job, 'a')
  return job
}

const failure = (error: string) => endingWith('failed', { error, type: 'Test', traceback: null })

test('a job is read back as it was written', async () => {
  const job = await pendingJob({ text: 'a\0b\ud800', big: 2n ** 70n, zero: -0, tiny: 5e-324 })
  expect(await store.jobs.get(job.id)).toStrictEqual(job)
})

test('a place in a parent is taken by one job only', async () => {
  const place = { parentId: newId(), step: 'a\0b', item: 3, retry: 0 }
  const first = await pendingJob({}, place)
  const second = await pendingJob({}, place)
  const retry = await pendingJob({}, { ...place, retry: 1 })
  expect(await store.jobs.get(first.id)).toStrictEqual(first)
  expect(await store.jobs.get(second.id)).toBeUndefined()
  expect(await store.childJobs.idAt(place)).toBe(first.id)
  expect((await store.childJobs.all(place.parentId)).map(({ id }) => id)).toEqual([first.id, retry.id])
})

test('of two processes, one claims a job', async () => {
  const job = await pendingJob()
  const other = await open()
  const claims = await Promise.all([store.jobs.claim(job, 'a'), other.jobs.claim(job, 'b')])
  await other.close()
  expect(claims.filter(Boolean)).toHaveLength(1)
})

test('an attempt that was given up cannot write its result later', async () => {
  const first = await store.jobs.claim(await pendingJob(), 'a')
  expect(await store.jobs.putBack(first)).toBe(true)
  const second = await store.jobs.claim(await store.jobs.get(first.id), 'b')
  expect(await store.jobs.end(first, failure('first'))).toBeNull()
  expect(await store.jobs.end(second, failure('second'))).not.toBeNull()
  expect(await store.jobs.end(second, failure('again'))).toBeNull()
  expect((await store.jobs.get(first.id))?.error?.error).toBe('second')
})

test('a log is read from any index', async () => {
  const { id } = await pendingJob()
  const entries = [...'abcde'].map((chunk) => ({ kind: 'stdout' as const, chunk }))
  await store.jobOutput.appendLog(id, entries.slice(0, 2))
  await store.jobOutput.appendLog(id, entries.slice(2))
  for (let since = 0; since <= 5; since++) {
    expect(await store.jobOutput.readLog(id, since)).toEqual({ entries: entries.slice(since), nextIndex: 5 })
  }
})

test('a blob is named by its content, and a broken stream leaves nothing', async () => {
  // The SHA-256 of "abc", from FIPS 180-2.
  const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'
  expect(await store.blobs.put([Buffer.from('a'), Buffer.from('bc')])).toEqual({ sha256, size: 3 })
  expect(await (await store.blobs.open(sha256)).text()).toBe('abc')
  async function* broken() {
    yield Buffer.from('half')
    throw new Error('cut off')
  }
  await expect(store.blobs.put(broken())).rejects.toThrow('cut off')
  expect(readdirSync(join(home, 'blobs'))).toEqual(['ba'])
  expect(readdirSync(store.presence.scratch).sort()).toEqual(['held', 'lock'])
})

test('a migration that fails changes nothing, and one that works keeps the data', async () => {
  const job = await pendingJob({ a: 1 })
  await expect(
    migrate(store.database, [...MIGRATIONS, ['create table added (a text)', 'not sql']]),
  ).rejects.toThrow()
  await migrate(store.database, [...MIGRATIONS, ['create table added (a text)']])
  expect((await sql`select * from added`.execute(store.database)).rows).toEqual([])
  expect(await store.jobs.get(job.id)).toEqual(job)
})

test('a home from a newer version is refused', async () => {
  await migrate(store.database, [...MIGRATIONS, []])
  await expect(open()).rejects.toThrow(
    `its schema is ${MIGRATIONS.length + 1}, and this one knows ${MIGRATIONS.length}`,
  )
})
