import { afterAll, beforeAll, expect, test } from 'bun:test'
import { cliWith } from './cli.test-support'
import { plots } from './support/library'
import { call, deploy, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { run, save, step, steps } from './support/workflows'

let server: TestServer
let ids: Record<'square' | 'failed' | 'run' | 'step' | 'sweep' | 'draw', string>

beforeAll(async () => {
  server = await startTestServer()
  const { api } = server
  await deploy(api, steps())
  await deploy(api, plots())
  await save(api, 'chain', { first: step('add', {}, { x: 1 }), second: step('add', { x: 'first.x' }) })
  const square = (await call(api, 'steps/square', { side: '12 mm' })).job_id
  const failed = (await call(api, 'steps/invert', { x: 0 })).job_id
  const chain = await run(api, 'chain')
  const body = { target: { package: 'steps', function: 'add' }, vary: [{ input: 'x', range: '[5, 6, 7]' }] }
  const sweep = (await api.post('/sweeps?wait=100', { body })).id
  const draw = (await call(api, 'plots/draw', { title: 'Kühler' })).job_id
  ids = { square, failed, run: chain.id, step: chain.node_states.first.job_id, sweep, draw }
})
afterAll(() => server.stop())

const nameOf = (id: string) => Object.keys(ids).find((name) => ids[name] === id) ?? 'other'
const history = async (query = {}) =>
  (await server.api.get('/history', { query })).lines.map(({ id }) => nameOf(id))
const files = async (query = {}) => (await server.api.get('/files', { query })).files
const fileNames = async (query = {}) => (await files(query)).map(({ filename }) => filename).sort()
const annotate = (id: string, body: object, file?: string) =>
  server.api.json('PATCH', `/annotations/${id}`, { body, query: { file } })

test('a run and a sweep are one line each, with their jobs behind them', async () => {
  expect(await history()).toEqual(['draw', 'sweep', 'run', 'failed', 'square'])
  expect(await history({ parent_id: ids.run })).toEqual(['other', 'step'])
  expect(await history({ parent_id: ids.sweep })).toHaveLength(3)
  expect(await history({ nested: true })).toHaveLength(10)
  expect((await server.api.get('/jobs')).total).toBe(8)
})

test.each([
  [{ q: '12mm' }, ['square']],
  [{ q: '1' }, expect.not.arrayContaining(['square'])],
  [{ q: 'KUHL' }, ['draw']],
  [{ q: 'division by zero' }, ['failed']],
  [{ q: 'steps inv' }, ['failed']],
  [{ q: 'chain' }, ['run']],
  [{ q: '%' }, []],
  [{ status: 'failed' }, ['failed']],
  [{ workflow: 'chain' }, ['run']],
  [{ package: 'steps', function: 'add' }, ['sweep']],
  [{ kind: 'job', offset: 1, limit: 1 }, ['failed']],
  [{ since: '2020-01-01', kind: 'run' }, ['run']],
  [{ until: '2020-01-01' }, []],
])('the history for %j', async (query, expected) => {
  expect(await history(query)).toEqual(expected)
})

test('an id finds its job, even behind a run', async () => {
  expect(await history({ q: ids.step.toUpperCase() })).toEqual(['step'])
  expect(await history({ q: ids.step, status: 'failed' })).toEqual([])
})

test('every kind of result takes a star, a label and tags, and search follows each change', async () => {
  const marked = ['sweep', 'step', 'run', 'square']
  for (const name of marked)
    await annotate(ids[name], { starred: true, label: 'Rev B flange', add_tags: ['Pump 7'] })
  for (const query of [{ starred: true }, { tag: 'PUMP 7' }, { q: 'flan pump' }])
    expect(await history(query)).toEqual(marked)
  expect((await server.api.get('/library')).tags).toEqual(['Pump 7'])

  expect(await annotate(ids.run, { label: 'Gasket' })).toMatchObject({
    kind: 'run',
    starred: true,
    tags: ['Pump 7'],
  })
  expect(await history({ q: 'flange' })).not.toContain('run')
  for (const name of marked) await annotate(ids[name], { starred: false, label: null, tags: [] })
  expect(await history({ starred: true })).toEqual([])
  expect(await history()).not.toContain('step')
})

test('files are found by name, kind, label and tag', async () => {
  expect(await fileNames({ type: 'image' })).toEqual(['Mohr circle.PNG', 'section.svg'])
  expect(await fileNames({ q: 'mohr png' })).toEqual(['Mohr circle.PNG'])
  await annotate(ids.draw, { label: 'Cover', add_tags: ['report'] }, 'page.html')
  expect(await fileNames({ q: 'cover', tag: 'report' })).toEqual(['page.html'])
  expect(await history({ tag: 'report' })).toEqual([])
})

test('a picture has a small thumbnail, an SVG a sandboxed one, and a page none', async () => {
  const thumbnailOf = async (type: string) => fetch(server.url + (await files({ type }))[0].thumbnail_uri)
  const small = new Bun.Image(await (await thumbnailOf('png')).bytes())
  expect(await small.metadata()).toMatchObject({ width: 480, height: 240, format: 'webp' })
  const { headers } = await thumbnailOf('svg')
  expect(headers.get('content-security-policy')).toStartWith("sandbox; default-src 'none'")
  expect(headers.get('content-disposition')).toStartWith('attachment')
  expect((await files({ type: 'html' }))[0].thumbnail_uri).toBeNull()
  expect((await fetch(`${server.url}/api/jobs/${ids.draw}/thumbnails/artifacts/page.html`)).status).toBe(404)
})

test('bad input is refused with its cause', async () => {
  const said = async (request: Promise<unknown>) => JSON.stringify(await refusalOf(request))
  expect(await said(annotate(ids.draw, { label: 'a\0b' }))).toContain('one line')
  expect(await said(annotate(ids.draw, { label: 'x'.repeat(201) }))).toContain('200 characters')
  expect(await said(annotate(ids.draw, { starred: true }, 'constructor'))).toContain('artifacts/section.svg')
  expect(await said(annotate(ids.run, { starred: true }, 'a.png'))).toContain('Only a job has files')
  expect(await said(annotate(crypto.randomUUID(), { starred: true }))).toContain(
    'No job, workflow run, sweep or tool',
  )
  expect(await said(annotate('steps', { label: 'x' }))).toContain('takes no label')
  expect(await said(history({ since: '1.3.2026' }))).toContain('such as 2026-03-01')
})

test('the command line marks, finds and groups', async () => {
  const cli = cliWith({ home: server.home })
  await cli.json(['star', ids.failed])
  await cli.json(['library', 'label', ids.failed, 'Zero', 'load'])
  await cli.json(['tag', ids.failed, 'check'])
  expect((await cli.run(['find', 'zero', 'load'])).stdout).toMatch(
    /failed +steps@1\.0\.0 +invert .* ★ Zero load #check\n$/,
  )
  expect((await cli.run(['jobs', '--kind', 'sweep'])).stdout).toContain('add sweep, 3 rows')
  expect((await cli.json(['find', '--type', 'svg'])).files).toMatchObject([{ path: 'artifacts/section.svg' }])

  await cli.json(['star', 'chain'])
  const { tools, recent } = await cli.json(['find', '--tools'])
  expect(tools).toMatchObject([{ kind: 'workflow', name: 'chain', starred: true }])
  expect(recent.map((use) => use.function_name ?? use.name)).toEqual([
    'draw',
    'add',
    'chain',
    'invert',
    'square',
  ])

  await cli.json(['workspace', 'create', 'Site A/B', 'steps', 'chain'])
  expect((await cli.run(['workspace', 'create', 'site a/b'])).stderr).toContain('already')
  expect((await cli.run(['workspace', 'add', 'site a/b', 'plots', 'stepz'])).stderr).toContain('steps')
  expect((await cli.run(['workspace', 'remove', 'site a/b', 'steps'])).stdout).toBe('Site A/B: chain\n')
})

test('a removed package leaves nothing behind in the library', async () => {
  await annotate('plots', { starred: true })
  await server.api.json('DELETE', '/packages/plots')
  expect(await files()).toEqual([])
  expect(await history({ q: 'kuhler' })).toEqual([])
  expect(JSON.stringify(await server.api.get('/library'))).not.toMatch(/plots|report/)
})
