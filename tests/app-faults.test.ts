import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { AppLogEntry } from '../src/api/schemas/apps'
import type { Report } from '../src/model/report'
import { appLog, appOnce, bunApp, getApp, isAlive, running, textOf, visit } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { deploy, refusalOf, zipForm } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'
import { ON_POSTGRES } from './support/test-database'

const HASTY = {
  TOOLCRIB_APP_CHECK_SECONDS: '0.1',
  TOOLCRIB_APP_ANSWER_SECONDS: '1',
  TOOLCRIB_APP_STOP_SECONDS: '0.5',
  TOOLCRIB_APP_RETRY_SECONDS: '0.01',
  TOOLCRIB_MAX_LOG_MB: '0.2',
}

let server: TestServer
let bystander: number | undefined
beforeAll(async () => {
  server = await startTestServer({ env: HASTY })
  bystander = (await deploy(server.api, bunApp('bystander'))).package.app?.pid
})
afterAll(async () => {
  expect(await getApp(server, 'bystander')).toMatchObject({ state: 'running', pid: bystander })
  expect((await server.stop()).stderr).not.toContain('fault')
  expect(isAlive(bystander)).toBe(false)
})

const dataFile = (name: string, file: string, home = server.home) => join(home, 'toes', name, file)
const HANG = `if (url.pathname === '/ok') await new Promise(() => {})`

test.concurrent('an app that crashes at its start fails its deploy with its own error', async () => {
  await deploy(server.api, bunApp('early', { says: 'old' }))
  const { message, detail } = await refusalOf(
    deploy(server.api, bunApp('early', { before: 'throw new Error("no such table")' })),
  )
  expect(message).toContain('ended with exit code 1 before it was healthy. error: no such table')
  expect(detail.report?.spawn_log).toContain('(index.ts:3')
  expect(await textOf(server, 'early')).toBe('old')
})

test.concurrent('an app that crashes later comes back, until it has failed six retries', async () => {
  const before = `if (has('broken')) throw new Error('still broken')`
  const routes = `if (url.pathname === '/crash') setTimeout(() => { throw new TypeError('out of bolts') }, 10)`
  const { pid } = (await deploy(server.api, bunApp('late', { before, routes }))).package.app ?? {}
  await visit(server, 'late', '/crash')
  await appOnce(server, 'late', (app) => app.state === 'running' && app.pid !== pid)
  expect(await appLog(server, 'late')).toContain(
    'The app ended with exit code 1. It printed: TypeError: out of bolts',
  )

  writeFileSync(dataFile('late', 'broken'), '')
  await visit(server, 'late', '/crash')
  expect((await appOnce(server, 'late', ({ state }) => state === 'stopped')).error).toContain('still broken')
  const days = await server.api.get<string[]>('/apps/late/logs/dates')
  const log = JSON.stringify(
    await Promise.all(days.reverse().map((day) => server.api.get(`/apps/late/logs?date=${day}`))),
  )
  expect(log.match(/(?<=Trying again in )[\d.]+/g)).toEqual(['0.01', '0.02', '0.04', '0.08', '0.16', '0.32'])
  expect((await visit(server, 'late')).status).toBe(503)
  rmSync(dataFile('late', 'broken'))
  expect(await server.api.post('/apps/late/start')).toMatchObject({ app: { state: 'running' } })
})

test.concurrent('an app that begins to hang on /ok is restarted after three checks', async () => {
  const routes = `if (url.pathname === '/hang') globalThis.hangs = true; if (globalThis.hangs) ${HANG}`
  const { pid } = (await deploy(server.api, bunApp('hangs', { routes }))).package.app ?? {}
  await visit(server, 'hangs', '/hang')
  await appOnce(server, 'hangs', (app) => app.state === 'running' && app.pid !== pid)
  expect(await appLog(server, 'hangs')).toContain(
    'failed 3 health checks in a row: GET /ok got no answer within 1 s',
  )
  expect(isAlive(pid)).toBe(false)
})

test.concurrent('an app that never answers /ok fails its deploy, and is not left running', async () => {
  const seconds = uniqueSeconds()
  const folder = temporaryFolder(
    bunApp('mute', { routes: HANG, before: `Bun.spawn(['sleep', '${seconds}'])` }),
  )
  const { code, stderr } = await runCli(['deploy', folder], {
    env: { ...HASTY, TOOLCRIB_APP_START_SECONDS: '0.5' },
  })
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('not healthy after 0.5 s. GET /ok got no answer'),
  ])
  await eventually(() => processesWith(seconds).length === 0)
})

test.concurrent('an app with no /ok is healthy when / answers', async () => {
  const routes = `if (url.pathname === '/ok') return new Response('', { status: 404 })`
  expect((await deploy(server.api, bunApp('older', { routes }))).package.app?.state).toBe('running')
})

test.concurrent('an app that ignores SIGTERM is warned of, and is killed with its descendants', async () => {
  const seconds = uniqueSeconds()
  const files = bunApp('deaf', {
    before: `process.on('SIGTERM', () => {}); Bun.spawn(['sleep', '${seconds}'], { detached: true })`,
  })
  const { checks } = await server.api.post<Report>('/packages/validate', { body: await zipForm(files) })
  expect(checks.at(-1)).toMatchObject({ name: 'clean_shutdown', status: 'warn' })
  const { pid } = (await deploy(server.api, files)).package.app ?? {}
  await server.api.post('/apps/deaf/stop')
  expect(isAlive(pid)).toBe(false)
  expect(await appLog(server, 'deaf')).toContain('still running 0.5 s after SIGTERM, and was killed')
  await eventually(() => processesWith(seconds).length === 0)
})

test('an app that floods its log keeps it small, and its last words are kept', async () => {
  const routes = `if (url.pathname === '/flood') {
    for (let round = 0; round < 300; round++) await Bun.write(Bun.stdout, ('x'.repeat(99) + '\\n').repeat(1000))
    await Bun.write(Bun.stdout, 'last words\\n')
  }`
  await deploy(server.api, bunApp('loud', { routes }))
  await visit(server, 'loud', '/flood')
  await eventually(async () => (await appLog(server, 'loud')).endsWith('last words'))
  expect(await server.api.get<AppLogEntry[]>('/apps/loud/logs')).toHaveLength(100)
  await server.api.get('/apps/loud/logs/dates')
  const folder = join(server.home, 'apps/loud/logs')
  // 30 MB were printed.
  expect(readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)).toBeLessThan(
    1_000_000,
  )
})

test.each([
  ['{"name": "x",\n"scripts": {"toes": "a"},\n}', /package\.json:3: This is not valid JSON/],
  ['[]', /must hold a JSON object/],
  [
    '{"name": "x", "scripts": {"start": "a"}, "toes": {"tool": 1}}',
    /no scripts\.toes[\s\S]*toes\.tool must be/,
  ],
  ['{"name": "螺栓", "scripts": {"toes": "a"}}', /cannot be part of a host name/],
  ['{"name": "x", "scripts": {"toes": "no-such-program"}}', /exit code 127[\s\S]*no-such-program/],
])('the package.json %j is refused with its cause', async (text, cause) => {
  const { detail } = await refusalOf(deploy(server.api, { 'package.json': text }))
  expect(JSON.stringify(detail.report)).toMatch(cause)
})

test('kill -9 of the server leaves no app, and a restart brings back those that ran', async () => {
  const first = await startTestServer()
  const { home } = first
  const seconds = uniqueSeconds()
  const before = `process.on('SIGTERM', () => {}); for (const detached of [true, false]) Bun.spawn(['sleep', '${seconds}'], { detached })`
  const [{ package: parent }] = await Promise.all([
    deploy(first.api, bunApp('parent', { before })),
    deploy(first.api, bunApp('parked')),
    deploy(first.api, bunApp('ledger', { says: 'one' })),
  ])
  await first.api.post('/apps/parked/stop')
  await eventually(() => processesWith(seconds).length === 2)
  await first.kill()
  await eventually(() => !isAlive(parent.app?.pid) && processesWith(seconds).length === 0)

  // With no server this is only recorded, so the next one finds out that it fails with the real data.
  writeFileSync(dataFile('ledger', 'old-table', home), '')
  const newer = temporaryFolder(
    bunApp('ledger', { before: `if (has('old-table')) throw new Error('cannot migrate')` }),
  )
  expect((await runCli(['deploy', newer], { home })).stdout).toContain(
    'No server is running: version 2 of ledger starts with',
  )

  const second = await startTestServer({ home, env: { TOOLCRIB_APP_STOP_SECONDS: '0.1' } })
  try {
    expect(await textOf(second, 'parent')).toBe('parent')
    expect(await running(second, 'ledger')).toMatchObject({
      version: '1',
      error: expect.stringContaining('cannot migrate'),
    })
    expect(await getApp(second, 'parked')).toMatchObject({ state: 'stopped', stopped_by_hand: true })
  } finally {
    await second.stop()
  }
})

// On PostgreSQL, variables are rows and not files.
test.skipIf(ON_POSTGRES)(
  'variables saved in another code page are shown as a fault until mended',
  async () => {
    await deploy(server.api, bunApp('worded'))
    writeFiles(server.home, { 'toes/env/worded.env': Buffer.from('PART=\xe1\xee\xeb\xf2', 'latin1') })
    await appOnce(server, 'worded', ({ error }) => error?.includes('worded.env cannot be read'))
    writeFiles(server.home, { 'toes/env/worded.env': 'PART=болт' })
    await appOnce(server, 'worded', ({ state, error }) => state === 'running' && !error)
    expect((await (await visit(server, 'worded', '/env')).json()).PART).toBe('болт')
  },
)
