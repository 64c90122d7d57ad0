import { afterAll, beforeAll, expect, test } from 'bun:test'
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { App, AppAction, AppEvent, AppVersion } from '../src/api/schemas/apps'
import type { PackageView } from '../src/api/schemas/packages'
import { pointLink } from '../src/runtimes/app/point-link'
import { appLog, appOnce, bunApp, getApp, isAlive, running, textOf, visit } from './support/apps'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { deploy, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { ON_POSTGRES } from './support/test-database'

const tools = temporaryFolder({ 'package.json': '{"name": "the-repository-around-them"}' })
let server: TestServer
beforeAll(async () => {
  server = await startTestServer({
    args: ['--tools', tools],
    env: { TOOLCRIB_GIT_TOKEN: 'of-the-server', CLOUD_KEY: 'of-the-server' },
  })
})
afterAll(() => server.stop())

const act = (name: string, action: string, body?: object) =>
  server.api.post<AppAction>(`/apps/${name}/${action}`, { body })
const environmentOf = async (name: string) => (await visit(server, name, '/env')).json()

/** Calls the app from several clients until the work is done, and gives each distinct answer. */
async function answersDuring(name: string, work: () => Promise<unknown>) {
  const answers = new Set<string>()
  let isDone = false
  async function client() {
    for (let last = false; !last; ) {
      last = isDone
      const reply = await visit(server, name, '/', { method: 'POST', body: 'x' })
      answers.add(`${reply.status} ${await reply.text()}`)
    }
  }
  await Promise.all([client(), client(), client(), work().finally(() => (isDone = true))])
  return [...answers].sort()
}

test('an app is a package with build numbers, the five variables and none of the server’s', async () => {
  const files = bunApp('@team/Bolt_Desk', {
    manifest: { version: '0.1.0', toes: { icon: '🔩', unknown: 1 } },
    files: { 'data/seed.txt': 'shipped' },
  })
  const { package: pkg, validation_results: report } = await deploy(server.api, files)
  expect(report.overall).toBe('pass')
  const url = `http://bolt-desk.localhost:${new URL(server.url).port}`
  expect(pkg).toMatchObject({
    name: 'bolt-desk',
    version: '1',
    format: 'toes',
    functions: [],
    app: { state: 'running', icon: '🔩', url },
  })
  const env = await environmentOf('bolt-desk')
  expect(env).toMatchObject({
    PORT: String(pkg.app?.port),
    APPS_DIR: join(server.home, 'apps'),
    TOES_DIR: join(server.home, 'toes'),
    DATA_DIR: join(server.home, 'toes/bolt-desk'),
    TOES_URL: server.url,
  })
  expect(JSON.stringify(env)).not.toContain('of-the-server')
  expect(readFileSync(join(env.DATA_DIR, 'seed.txt'), 'utf8')).toBe('shipped')
  const current = realpathSync(join(env.APPS_DIR, 'bolt-desk/current'))
  expect(current).toMatch(/\/\d{8}-\d{6}$/)
  expect(readFileSync(join(current, 'package.json'), 'utf8')).toBe(files['package.json'])
  expect(await deploy(server.api, files)).toMatchObject({
    unchanged: true,
    package: { app: { pid: pkg.app?.pid } },
  })
  const shared = await server.api.send('GET', '/packages/bolt-desk/zip')
  expect(shared.headers.get('content-disposition')).toContain('bolt-desk-')
})

test('no request is dropped in a swap or a restart, and a slow one ends on the old version', async () => {
  const routes = `if (url.pathname === '/slow') { console.log('slow began'); while (!has('go')) await Bun.sleep(10) }`
  const old = (await deploy(server.api, bunApp('swap', { says: 'one', routes }))).package.app
  const slow = textOf(server, 'swap', '/slow')
  await eventually(async () => (await appLog(server, 'swap')).includes('slow began'))
  expect(await answersDuring('swap', () => deploy(server.api, bunApp('swap', { says: 'two' })))).toEqual([
    '200 one',
    '200 two',
  ])
  writeFileSync(join(server.home, 'toes/swap/go'), '')
  expect(await slow).toBe('one')
  await eventually(() => !isAlive(old?.pid))

  const { pid } = await getApp(server, 'swap')
  expect(await answersDuring('swap', () => act('swap', 'restart'))).toEqual(['200 two'])
  expect(isAlive(pid)).toBe(false)
})

test('a version that fails only with the real data fails its deploy, and the old one serves on', async () => {
  const { pid } = (await deploy(server.api, bunApp('ledger', { says: 'one' }))).package.app ?? {}
  writeFileSync(join(server.home, 'toes/ledger/old-table'), '')
  const before = `if (has('old-table')) throw new Error('cannot migrate')`
  const { status, message } = await refusalOf(deploy(server.api, bunApp('ledger', { says: 'two', before })))
  expect([status, message]).toEqual([422, expect.stringContaining('cannot migrate')])
  expect(await server.api.get<PackageView>('/packages/ledger')).toMatchObject({
    version: '1',
    app: { version: '1', pid },
  })
  expect(await textOf(server, 'ledger')).toBe('one')
  expect(readFileSync(join(server.home, 'apps/ledger/current/index.ts'), 'utf8')).toContain('"one"')
})

test('five versions stay on disk, and any version can be rolled back to until the next deploy', async () => {
  for (const build of [1, 2, 3, 4, 5, 6]) await deploy(server.api, bunApp('many', { says: `build ${build}` }))
  const versions = await server.api.get<AppVersion[]>('/apps/many/versions')
  const folders = readdirSync(join(server.home, 'apps/many')).filter((name) => /^\d/.test(name))
  expect(versions.map(({ folder }) => folder)).toEqual([...folders.sort().reverse(), null])
  expect(folders).toHaveLength(5)

  expect((await act('many', 'rollback')).app.version).toBe('5')
  await act('many', 'rollback', { version: '1' })
  expect(await textOf(server, 'many')).toBe('build 1')
  expect((await refusalOf(act('many', 'rollback'))).message).toContain('no version before 1')
  await deploy(server.api, bunApp('many', { says: 'build 6' }))
  expect(await textOf(server, 'many')).toBe('build 6')
  await server.api.post('/packages/many@6/yank')
  expect(await textOf(server, 'many')).toBe('build 5')
})

test('variables and secrets restart the app, and a secret never reaches its log', async () => {
  const before = `process.stdout.write('key=' + process.env.KEY?.slice(0, 5)); await Bun.sleep(20); console.log(process.env.KEY?.slice(5))`
  await deploy(server.api, bunApp('vault', { before }))
  await act('vault', 'env', { key: 'COLOUR', value: 'its "own"\nline' })
  await server.api.json('PUT', '/packages/vault/secrets/KEY', { body: { value: 'hunter2-hunter2' } })
  // As by hand, since setting a shared variable would restart every app of this file.
  writeFiles(server.home, { 'toes/env/_global.env': 'COLOUR=shared\r\nSITE=shared\r\nPORT=1\r\n' })
  await act('vault', 'restart')
  expect(await environmentOf('vault')).toMatchObject({
    COLOUR: 'its "own"\nline',
    ...(!ON_POSTGRES && { SITE: 'shared' }),
    KEY: 'hunter2-hunter2',
  })
  writeFiles(server.home, { 'toes/env/_global.env': '' })
  expect(await server.api.get('/apps/vault/env')).toEqual([{ key: 'COLOUR', value: 'its "own"\nline' }])
  await server.api.json('DELETE', '/apps/vault/env/COLOUR')
  expect((await environmentOf('vault')).COLOUR).toBeUndefined()
  expect((await refusalOf(act('vault', 'env', { key: 'PORT', value: '1' }))).status).toBe(400)

  const [today] = await server.api.get<string[]>('/apps/vault/logs/dates')
  const logs =
    JSON.stringify(await server.api.get(`/apps/vault/logs?date=${today}`)) + (await appLog(server, 'vault'))
  expect(logs).toContain('key=***')
  expect(logs).not.toContain('hunte')
})

test('the host API tells of each change, and renames, re-icons and removes', async () => {
  const closing = new AbortController()
  const events: AppEvent[] = []
  const lists: App[][] = []
  async function collect(path: string, into: unknown[]) {
    for await (const { data } of server.api.events(path, { signal: closing.signal })) into.push(data)
  }
  const streams = Promise.allSettled([collect('/events/stream', events), collect('/apps/stream', lists)])
  await eventually(() => lists.length > 0)

  await deploy(server.api, bunApp('first'))
  writeFileSync(join(server.home, 'toes/first/kept'), 'data')
  await act('first', 'stop')
  expect((await visit(server, 'first')).status).toBe(503)
  await eventually(() => lists.at(-1)?.some(({ name, state }) => name === 'first' && state === 'stopped'))
  await act('first', 'start')
  expect((await act('first', 'rename', { name: 'second' })).app).toMatchObject({
    name: 'second',
    state: 'running',
  })
  expect(readFileSync(join(server.home, 'toes/second/kept'), 'utf8')).toBe('data')
  expect((await visit(server, 'first')).status).toBe(404)
  const { app } = await server.api.json<AppAction>('PUT', '/apps/second/icon', { query: { icon: '👩‍🔧' } })
  expect(app).toMatchObject({ icon: '👩‍🔧', version: '3' })
  await server.api.json('DELETE', '/apps/second')
  expect([isAlive(app.pid), existsSync(join(server.home, 'apps/second'))]).toEqual([false, false])

  await eventually(() => events.some(({ type, app }) => type === 'app:delete' && app === 'second'))
  closing.abort()
  await streams
  const told = events.flatMap(({ type, app }) => (app === 'first' ? type.slice('app:'.length) : []))
  expect(told).toEqual(['create', 'activate', 'start', 'stop', 'start', 'stop', 'delete'])
})

test('the host API makes a running tool from a template, under a name that is free', async () => {
  const create = (body: object) => server.api.post<AppAction>('/apps', { body })
  expect((await create({ name: 'fresh', tool: true })).app).toMatchObject({ state: 'running', tool: true })
  expect(await textOf(server, 'fresh', '/?app=fresh')).toContain('fresh is running.')
  expect((await refusalOf(create({ name: 'fresh' }))).message).toContain('already here')
  expect((await refusalOf(create({ name: 'other', template: '../examples' }))).message).toContain(
    'Choose bare',
  )
})

test('a stream of the host API has data lines only, for tools that read it by hand', async () => {
  const reader = (await fetch(`${server.url}/api/apps/stream`)).body.getReader()
  expect(new TextDecoder().decode((await reader.read()).value)).toStartWith('data: [')
  await reader.cancel()
})

test.each([
  ['GET', '/apps/nothing', 404],
  ['GET', '/apps/..%2F..%2Fx/env', 404],
  ['GET', '/apps/ledger/logs?date=../../x', 400],
  ['POST', '/apps', 400],
  ['POST', '/apps/ledger/rename', 400],
  ['POST', '/apps/ledger/icon?icon=words', 400],
])('%s %s is a plain %d', async (method, path, status) => {
  const reply = await fetch(`${server.url}/api${path}`, { method })
  expect([reply.status, await reply.json()]).toEqual([status, { error: expect.any(String) }])
})

test('a live folder is served as it is saved, under its own name, and is invalid while it is broken', async () => {
  const save = (says: string) =>
    writeFiles(join(tools, 'sketch'), bunApp('', { says, manifest: { name: undefined } }))
  save('one')
  await running(server, 'sketch')
  writeFiles(tools, { 'sketch/package.json': '{\n"scripts": {,}}' })
  const broken = await appOnce(server, 'sketch', ({ state, pid }) => state === 'invalid' && !pid)
  expect(broken.error).toContain('package.json:2: This is not valid JSON')
  save('two')
  await running(server, 'sketch')
  expect(await textOf(server, 'sketch')).toBe('two')
})

test('an app in a Toes host’s layout keeps its name, data and secrets when `current` moves', async () => {
  const activate = (version: string, files: Record<string, string>) => {
    writeFiles(join(tools, 'moving', version), files)
    pointLink(join(tools, 'moving/current'), version)
  }
  activate('20260101-000000', { 'package.json': '{"scripts":' })
  await appOnce(server, 'moving', ({ state }) => state === 'invalid')
  activate('20260102-000000', bunApp('moving', { files: { 'data/shipped': 'seed' } }))
  await running(server, 'moving')
  const { DATA_DIR } = await environmentOf('moving')
  writeFileSync(join(DATA_DIR, 'kept'), 'data')
  await server.api.json('PUT', '/packages/moving/secrets/TOKEN', { body: { value: 'hush-hush' } })

  activate('20260103-000000', bunApp('moving', { says: 'third' }))
  await eventually(async () => (await textOf(server, 'moving')) === 'third')
  expect(readdirSync(DATA_DIR).sort()).toEqual(['kept', 'shipped'])
  expect((await environmentOf('moving')).TOKEN).toBe('hush-hush')
})
