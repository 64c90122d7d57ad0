import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS, migrate } from '../../src/store/migrate'
import { openSqlite } from '../../src/store/sqlite'
import { running, textOf } from '../support/apps'
import { temporaryFolder } from '../support/folders'
import { call, getJob } from '../support/packages'
import { startTestServer, type TestServer } from '../support/server'
import { clientWith, signInCookie } from '../support/team'
import { run } from '../support/workflows'
import { SECRET } from './home-packages'
import { countRows, HOMES, repliesTo, type Testimony } from './stored-home'

/** Rows that last only as long as a step of work or a process does, or that a laptop never has. */
const PASSING_TABLES = [
  'pruned_parents',
  'agreements',
  'blob_claims',
  'package_texts',
  'processes',
  'cluster_state',
]

test('there is a stored home of the current schema ("npm run promise" makes it)', () => {
  expect(readdirSync(HOMES)).toContain(`schema-${MIGRATIONS.length}.tar.gz`)
})

describe.each(readdirSync(HOMES))('the home %s', (archive) => {
  const folder = temporaryFolder()
  const home = join(folder, 'home')
  let testimony: Testimony
  let rows: Testimony['rows']
  let server: TestServer

  beforeAll(async () => {
    await Bun.$`tar -xzf ${join(HOMES, archive)} --no-same-owner`.cwd(folder)
    testimony = await Bun.file(join(folder, 'testimony.json')).json()
    // Counted before a server runs, as that deletes what has expired.
    const database = openSqlite(join(home, 'toolcrib.db'))
    await migrate(database).finally(() => database.destroy())
    rows = countRows(home)
    server = await startTestServer({ home, args: ['--no-team'] })
  })
  afterAll(() => server.stop())

  test('has every kind of record, and loses none', () => {
    const tables = Object.entries(testimony.rows).filter(([name]) => !PASSING_TABLES.includes(name))
    expect(tables.filter(([name, count]) => count === 0 || !((rows[name] as number) >= count))).toEqual([])
  })

  test('reads as it did to the version that made it', async () => {
    expect(await repliesTo(server.api, Object.keys(testimony.replies))).toMatchObject(testimony.replies)
  })

  test('runs its functions, with their secrets and lasting data', async () => {
    const { api } = server
    expect((await call(api, 'rods/key')).result).toEqual({ backwards: [...SECRET].reverse().join('') })
    expect((await call(api, 'counter/run', { add: 1 })).result).toEqual({ total: 106 })
    const again = await getJob(api, (await call(api, 'rods/stress', { force: 10_000, area: 5e-5 })).job_id)
    expect(again).toMatchObject({ version: '1.1.0', result: { stress: 10_000 / 5e-5 } })
  })

  test('runs its workflow and its app', async () => {
    expect((await run(server.api, 'chain', { x: 7 })).node_states.b?.outputs).toEqual({ ratio: 1 / 8 })
    await running(server, 'desk')
    expect(await textOf(server, 'desk', '/note')).toBe('Hello kept')
  })

  test.skipIf(process.platform !== 'linux' || process.arch !== 'x64')(
    'runs its image (skipped except on x86-64 Linux, which it is for)',
    async () => expect((await call(server.api, 'boxed/answer')).result).toEqual({ answer: 42 }),
  )

  if (archive === 'schema-8.tar.gz') return // It is from before teams.
  test("keeps its team's passwords, tokens and rights", async () => {
    const { token, replies } = testimony.team
    await server.stop()
    server = await startTestServer({ home, args: ['--team'] })
    const member = clientWith(server.url, { Authorization: `Bearer ${token}` })
    expect(await repliesTo(member, Object.keys(replies))).toMatchObject(replies)
    expect(await signInCookie(server.url, 'admin')).toBeString()
  })
})
