import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS } from '../../src/store/migrate'
import { running, textOf } from '../support/apps'
import { temporaryFolder } from '../support/folders'
import { call, getJob } from '../support/packages'
import { startTestServer, type TestServer } from '../support/server'
import { run } from '../support/workflows'
import { SECRET } from './home-packages'
import { countRows, HOMES, replyTo, type Testimony } from './stored-home'

/** Rows that last only as long as a step of work or a process does, or that a laptop never has. */
const PASSING_TABLES = ['pruned_parents', 'agreements', 'blob_claims', 'package_texts']

test('there is a stored home of the current schema ("npm run promise" makes it)', () => {
  expect(readdirSync(HOMES)).toContain(`schema-${MIGRATIONS.length}.tar.gz`)
})

describe.each(readdirSync(HOMES))('the home %s', (archive) => {
  const folder = temporaryFolder()
  const home = join(folder, 'home')
  let testimony: Testimony
  let server: TestServer

  beforeAll(async () => {
    await Bun.$`tar -xzf ${join(HOMES, archive)} --no-same-owner`.cwd(folder)
    testimony = await Bun.file(join(folder, 'testimony.json')).json()
    server = await startTestServer({ home })
  })
  afterAll(() => server.stop())

  test('has every kind of record, and loses none', () => {
    const now = countRows(home)
    const tables = Object.entries(testimony.rows).filter(([name]) => !PASSING_TABLES.includes(name))
    expect(tables.filter(([name, rows]) => rows === 0 || !((now[name] as number) >= rows))).toEqual([])
  })

  test('reads as it did to the version that made it', async () => {
    const replies: Testimony['replies'] = {}
    for (const route of Object.keys(testimony.replies)) replies[route] = await replyTo(server.api, route)
    expect(replies).toMatchObject(testimony.replies)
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
})
