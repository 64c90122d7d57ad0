import { beforeEach, expect, setSystemTime, test } from 'bun:test'
import { migrate } from '../migrate'
import { PackageStore } from '../packages'
import { type Database, newId, now } from '../schema'
import { openSqlite } from '../sqlite'
import { BLOCK } from './members'
import { searchEntries } from './search'
import { AUDIT_STRETCH, SearchIndex } from './search-index'

let database: Database
let index: SearchIndex
let packageId: string

beforeEach(async () => {
  database = openSqlite(':memory:')
  await migrate(database)
  index = new SearchIndex(database)
  packageId = (await new PackageStore(database).ensure('local', 'bolts')).id
})

async function addJobs(...jobs: object[]) {
  const rows = jobs.map((more) => ({
    id: newId(),
    package_id: packageId,
    version_id: 'v',
    function_name: 'stress',
    owner: 'local',
    status: 'completed' as const,
    worker: 'w',
    attempts: 1,
    cancel_requested: 0 as const,
    created_at: now(),
    given_inputs: '{}',
    ...more,
  }))
  for (let at = 0; at < rows.length; at += 1000)
    await database
      .insertInto('jobs')
      .values(rows.slice(at, at + 1000))
      .execute()
  return rows.map(({ id }) => id)
}

async function found(search = {}, by = index) {
  await by.catchUp()
  const { hits, total } = await searchEntries(database, { among: 'line', limit: 5, offset: 0, ...search })
  return { ids: hits.map(({ id, path }) => path ?? id), total }
}

const artifacts = (count: number) =>
  JSON.stringify({
    outputs: {},
    artifacts: Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`f${n}.csv`, { filename: `f${n}.csv` }]),
    ),
  })

test('counts and pages are exact across batches and blocks, and after a deletion', async () => {
  const count = BLOCK + 700
  const ids = await addJobs(
    ...Array.from({ length: count }, (_, n) => ({ given_inputs: `{"d":"${n % 7} mm"}` })),
  )
  const sixes = ids.filter((_, n) => n % 7 === 6).reverse()
  expect(await found({ offset: 698 })).toEqual({ ids: ids.toReversed().slice(698, 703), total: count })
  expect(await found({ text: 'bol 6.0 MM', offset: 99 })).toEqual({
    ids: sixes.slice(99, 104),
    total: sixes.length,
  })

  await database.deleteFrom('jobs').where('id', 'in', sixes.slice(1)).execute()
  expect(await found({ text: '6' })).toEqual({ ids: sixes.slice(0, 1), total: 1 })
  await database.deleteFrom('packages').execute()
  expect((await found()).total).toBe(0)
  expect(await database.selectFrom('search_terms').select('term').execute()).toEqual([])
})

test('a job that ends after it was indexed gets its status, error and files', async () => {
  const ids = await addJobs({ status: 'running' }, { status: 'running' })
  expect((await found({ status: 'running' })).total).toBe(2)
  const error = JSON.stringify({ error: 'too\nthin', type: 'ValueError', traceback: 'File "main.py"' })
  await database
    .updateTable('jobs')
    .set({ status: 'failed', error, kept_files: artifacts(300) })
    .execute()
  expect((await found({ status: 'running' })).total).toBe(0)
  expect(await found({ status: 'failed', text: 'thin valueerror' })).toEqual({
    ids: ids.toReversed(),
    total: 2,
  })
  expect((await found({ text: 'main' })).total).toBe(0)
  expect((await found({ among: 'file', type: 'table' })).total).toBe(600)
})

test('a job that is committed behind a newer one is found, and however late by an audit', async () => {
  const older = newId()
  await addJobs({})
  await index.catchUp()
  await addJobs({ id: older })
  expect((await found()).total).toBe(2)
  await addJobs({ id: '01000000-0000-7000-8000-000000000000' })
  expect(await index.auditStep()).toBe(false)
  expect((await found()).total).toBe(3)
})

test('a job that is written just after the process has stood still is found at once', async () => {
  await index.catchUp()
  const id = newId()
  using _ = { [Symbol.dispose]: () => setSystemTime() }
  setSystemTime(Date.now() + 60_000)
  // The timer of the index comes first, and then a request for a list.
  await index.catchUp()
  await index.catchUp()
  await addJobs({ id })
  expect((await found()).ids).toEqual([id])
})

test('a start checks the newest rows, and leaves older ones to the steps of an audit', async () => {
  const idOf = (n: number) => `01000000-0000-7000-8000-${String(n).padStart(12, '0')}`
  const count = AUDIT_STRETCH + 100
  await addJobs(...Array.from({ length: count }, (_, n) => ({ id: idOf(2 * n) })))
  await index.catchUp()
  await addJobs({ id: idOf(1) }, { id: idOf(2 * count - 11) })
  const restarted = new SearchIndex(database)
  expect((await found({}, restarted)).total).toBe(count + 1)
  expect([await restarted.auditStep(), await restarted.auditStep()]).toEqual([true, false])
  expect((await found({}, restarted)).total).toBe(count + 2)
})

test('two indexers on one database index each job once', async () => {
  await addJobs(...Array.from({ length: 600 }, () => ({})))
  const both = await Promise.all([found(), found({}, new SearchIndex(database))])
  expect(both.map(({ total }) => total)).toEqual([600, 600])
})

test('a job that takes the number of a deleted one has none of its words', async () => {
  await addJobs({ given_inputs: '{"name":"flange"}' })
  await index.catchUp()
  await database.deleteFrom('jobs').execute()
  const ids = await addJobs({ given_inputs: '{"name":"gasket"}' })
  expect(await found({ text: 'flange' })).toEqual({ ids: [], total: 0 })
  expect(await found({ text: 'gasket' })).toEqual({ ids, total: 1 })
})
