import { afterAll, beforeAll, expect, test } from 'bun:test'
import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { SECRET } from './promises/home-packages'
import { HOMES, repliesTo, replyTo, type Testimony } from './promises/stored-home'
import { running, textOf } from './support/apps'
import { runCli } from './support/cli'
import { filesHolding, temporaryFolder } from './support/folders'
import { annotate, reports } from './support/keeping'
import { call, deploy, getJob, refusalOf } from './support/packages'
import { POSTGRES_PASSWORD, startPostgres, type TestPostgres } from './support/postgres'
import { startS3, type TestS3 } from './support/s3'
import { startTestServer, type TestServer } from './support/server'
import { run } from './support/workflows'

// A home that the first release wrote, with every kind of record, moves to PostgreSQL and S3 and is used there.

const folder = temporaryFolder()
const laptop = join(folder, 'home')
const backwards = (text: string) => [...text].reverse().join('')

let postgres: TestPostgres
let s3: TestS3
let env: Record<string, string>
let testimony: Testimony
let server: TestServer

beforeAll(async () => {
  await Bun.$`tar -xzf ${join(HOMES, 'schema-8.tar.gz')} --no-same-owner`.cwd(folder)
  testimony = await Bun.file(join(folder, 'testimony.json')).json()
  await Bun.write(join(laptop, 'toes/queue.json'), '[1]')
  ;[postgres, s3] = await Promise.all([startPostgres(), startS3()])
  env = {
    ...(await s3.freshBucket()),
    TOOLCRIB_DATABASE_URL: await postgres.freshDatabase(),
    TOOLCRIB_SECRET_KEY: 'k'.repeat(32),
  }
})
afterAll(async () => {
  await server?.stop()
  await Promise.all([postgres.close(), s3.close()])
})

const move = (more = {}) => runCli(['database', 'move', '--json'], { home: laptop, env: { ...env, ...more } })
const timesIn = (home: string) =>
  ['', ...readdirSync(home, { recursive: true })].map((name) => [
    name,
    lstatSync(join(home, String(name))).ctimeMs,
  ])

test('a move needs a key for the secrets, takes every row, leaves the home alone, and is made once', async () => {
  const before = timesIn(laptop)
  expect((await move({ TOOLCRIB_SECRET_KEY: '' })).stdout).toContain('TOOLCRIB_SECRET_KEY is not set')
  const { migrations: _, annotations: __, ...rows } = testimony.rows
  expect(JSON.parse((await move()).stdout)).toMatchObject({ tables: rows, images: { count: 1 } })
  const again = await move()
  expect([again.code, again.stdout]).toEqual([2, expect.stringContaining('is not empty')])
  expect(timesIn(laptop)).toEqual(before)
  const dump = await Bun.$`pg_dump ${env.TOOLCRIB_DATABASE_URL}`.text()
  expect([dump.includes('secrets/'), dump.includes(SECRET)]).toEqual([true, false])
})

test('a server with an empty home reads it as the laptop did', async () => {
  server = await startTestServer({ env })
  expect(await repliesTo(server.api, Object.keys(testimony.replies))).toMatchObject(testimony.replies)
})

test('its functions, workflow and app run, with their secrets, variables and lasting data', async () => {
  const { api } = server
  expect((await call(api, 'rods/key')).result).toEqual({ backwards: backwards(SECRET) })
  expect((await call(api, 'counter/run', { add: 1 })).result).toEqual({ total: 106 })
  expect((await run(api, 'chain', { x: 7 })).node_states.b?.outputs).toEqual({ ratio: 1 / 8 })
  await running(server, 'desk')
  expect(await textOf(server, 'desk', '/note')).toBe('Hello kept')
})

test('what an app kept directly in toes/ arrives, and does not come back once it is deleted', async () => {
  const path = join(server.home, 'toes/queue.json')
  expect(await Bun.file(path).text()).toBe('[1]')
  rmSync(path)
  await server.api.post('/apps/desk/env', { body: { key: 'GREETING', value: 'Again' } })
  expect([await textOf(server, 'desk', '/note'), existsSync(path)]).toEqual(['Again kept', false])
})

test.skipIf(process.platform !== 'linux' || process.arch !== 'x64')(
  'its image runs (skipped except on x86-64 Linux, which it is for)',
  async () => expect((await call(server.api, 'boxed/answer')).result).toEqual({ answer: 42 }),
)

test('a secret that another machine sets counts from the next job, and lies on no disk', async () => {
  const home = temporaryFolder()
  const [{ key }] = (await server.api.get('/packages/rods/secrets')).secrets
  expect((await runCli(['secret', 'set', 'rods', key], { home, env, stdin: 'hunter2-new' })).code).toBe(0)
  expect((await call(server.api, 'rods/key')).result).toEqual({ backwards: backwards('hunter2-new') })
  expect(await filesHolding('hunter2-new', home, server.home)).toEqual([])
})

test('a process with another key or file store is refused', async () => {
  const start = (more: object) => runCli(['worker'], { env: { ...env, ...more } })
  expect(await start({ TOOLCRIB_SECRET_KEY: 'x'.repeat(32) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('TOOLCRIB_SECRET_KEY is another key'),
  })
  expect(await start({ TOOLCRIB_BLOBS: '' })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`keeps its files in ${env.TOOLCRIB_BLOBS}`),
  })
})

test('a prune takes old files from the bucket and leaves those that are named; backup says what to use', async () => {
  const { api } = server
  await deploy(api, reports())
  // Long enough that PostgreSQL, and not Toolcrib, picks out the hashes.
  const kept = (await call(api, 'reports/report', { tag: 'kept'.repeat(5000) })).job_id
  await annotate(api, kept, { starred: true })
  const gone = (await call(api, 'reports/report', { tag: 'gone' })).job_id
  const bytes = async () => (await api.get('/storage')).kinds.find(({ kind }) => kind === 'files').bytes
  const before = await bytes()
  const pruned = await api.post('/storage/prune', {
    body: { before: new Date().toISOString(), package: 'reports' },
  })
  expect(pruned).toMatchObject({ jobs: 1, files: { count: 1, bytes: 'mesh gone'.length } })
  expect(await bytes()).toBe(before - 'mesh gone'.length)
  expect((await refusalOf(getJob(api, gone))).status).toBe(404)
  expect(await replyTo(api, `/jobs/${kept}/files/outputs/mesh`)).toBe(`mesh ${'kept'.repeat(5000)}`)
  expect((await refusalOf(api.get('/backup'))).message).toContain('Use pg_dump')
})

test('while PostgreSQL is away a request gets 503, and afterwards all goes on', async () => {
  await postgres.stop('crash')
  expect(await refusalOf(server.api.get('/packages'))).toMatchObject({
    status: 503,
    message: expect.stringContaining('cannot be reached'),
  })
  await postgres.start()
  expect((await call(server.api, 'counter/run', { add: 1 })).result).toEqual({ total: 107 })
  const { checks } = (await server.api.get('/doctor')).report
  expect(checks.filter(({ name }) => ['database', 'secret key', 'file store'].includes(name))).toMatchObject(
    Array(3).fill({ status: 'pass' }),
  )
  expect(server.output() + JSON.stringify(checks)).not.toContain(POSTGRES_PASSWORD)
})
