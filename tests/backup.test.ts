import { Database } from 'bun:sqlite'
import { afterAll, beforeAll, expect, test } from 'bun:test'
import { randomBytes } from 'node:crypto'
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import type { RestorePlan } from '../src/api/schemas/keeping'
import { type Entry, textEntry, writeArchive } from '../src/engine/keeping/archive'
import { fileEntry } from '../src/engine/keeping/lasting-files'
import { namesIn } from '../src/store/keeping/blob-holds'
import { MIGRATIONS, migrate } from '../src/store/migrate'
import { openSqlite } from '../src/store/sqlite'
import { bunApp, running, textOf } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { annotate, hasBlob, query, reports, sweep, upload } from './support/keeping'
import { call, deploy, endOf, getJob, logOf, refusalOf, submit } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { run, save, step, steps } from './support/workflows'

const IMAGE = Bun.SHA256.hash('an image', 'hex')
const IMAGE_PATH = `images/${IMAGE.slice(0, 2)}/${IMAGE}`
const LONG_NAME = `Größe ${'x'.repeat(120)}.txt`

const folder = temporaryFolder()
const file = join(folder, 'backup.tar.gz')
let source: TestServer
let target: TestServer
let made: { report: string; held: string; state: string; before: Record<string, unknown[]> }

/** What is written while a server runs, or depends on when. */
const CHANGING = /^(jobs|job_progress|job_logs|search_|recent_tools|apps)/

const dump = (home: string) =>
  Object.fromEntries(
    query(home, "select name from sqlite_master where type = 'table'")
      .filter(({ name }) => !CHANGING.test(name as string))
      .map(({ name }) => [name, query(home, `select * from ${name}`)]),
  )

const secret = ({ api }: TestServer, value: string) =>
  api.json('PUT', '/packages/reports/secrets/KEY', { body: { value } })

beforeAll(async () => {
  ;[source, target] = await Promise.all([startTestServer(), startTestServer()])
  const { api, home } = source
  const desk = bunApp('desk', {
    routes: "if (url.pathname === '/kept') return new Response(Bun.file(process.env.DATA_DIR + '/note'))",
  })
  await Promise.all([steps(), reports(), desk].map((files) => deploy(api, files)))
  await running(source, 'desk')
  const report = (await call(api, 'reports/report', { tag: 'kept' })).job_id
  await call(api, 'steps/count', {}, { table: await upload(api, 'a\nb\n') })
  await save(api, 'chain', { a: step('add', {}, { x: 1 }) })
  await api.post(`/workflow-runs/${(await run(api, 'chain')).id}/qa-track`)
  await sweep(api, { package: 'steps', function: 'add' }, 'x', '[1, 2, 3]')
  await api.post('/schedules', { body: { workflow: 'chain', cron: '0 0 29 2 *' } })
  await annotate(api, report, { starred: true, label: 'As built' })
  await api.post('/workspaces', { body: { name: 'Bridge' } })
  await api.json('PUT', '/export-folders/out', { body: { path: join(folder, 'out') } })
  await secret(source, 'source-secret')
  await api.post('/apps/desk/env', { body: { key: 'TOKEN', value: 'app-secret' } })

  const state = `packages/${query(home, "select id from packages where name = 'reports'")[0]?.id}`
  writeFiles(home, {
    [`${state}/data/${LONG_NAME}`]: 'long',
    [`${state}/data/run.sh`]: '',
    [`${state}/settings.json`]: '{"dependencyGroups":["a"]}',
  })
  writeFiles(home, { 'toes/desk/note': 'app data', [IMAGE_PATH]: 'an image' })
  query(home, `insert into marks values ('names ${IMAGE}')`)
  chmodSync(join(home, state, 'data/run.sh'), 0o755)
  symlinkSync('run.sh', join(home, state, 'data/link'))
  using own = new Database(join(home, state, 'data/toolcrib.db'))
  own.run(
    "pragma journal_mode = wal; create table t (v); insert into t values ('committed'); begin; insert into t values ('not')",
  )

  const held = await submit(api, 'steps/hold', { seconds: '600' })
  await eventually(async () => (await getJob(api, held)).status === 'running')
  let isDone = false
  const backup = runCli(['backup', file], { home }).finally(() => {
    isDone = true
  })
  for (let tag = 0; !isDone; tag++) await call(api, 'reports/report', { tag: `busy ${tag}` })
  expect(await backup).toMatchObject({ code: 0, stdout: expect.stringContaining('variables are left out') })
  made = { report, held, state, before: dump(home) }
})
afterAll(() => Promise.all([source.stop(), target.stop()]))

const stage = (body: BlobPart | ReadableStream) =>
  target.api.post<RestorePlan>('/restores', {
    body: body instanceof ReadableStream ? body : new Blob([body]),
  })

function archive(header: object, ...entries: Entry[]) {
  const stated = {
    format: 1,
    schema: 1,
    toolcrib: '9.0.0',
    created_at: '2020-01-01T00:00:00.000Z',
    secrets: false,
    ...header,
  }
  async function* all() {
    yield* [textEntry('toolcrib-backup.json', JSON.stringify(stated)), ...entries]
  }
  return new Response(writeArchive(all(), () => {})).bytes()
}

test('secrets are in a backup only when asked for, and any tar opens it', async () => {
  expect(await Bun.$`tar -xzOf ${file}`.text()).not.toMatch(/source-secret|app-secret/)
  expect(statSync(file).mode & 0o777).toBe(0o600)
  const all = Buffer.from(await (await source.api.send('GET', '/backup?secrets=true')).bytes())
  expect(await Bun.$`tar -xzO < ${all}`.text()).toMatch(/source-secret[\s\S]*app-secret/)
})

test('a backup that nobody reads to its end lets go of the files', async () => {
  writeFiles(source.home, { 'toes/desk/large': randomBytes(24 * 2 ** 20) })
  const leftovers = () =>
    readdirSync(join(source.home, 'run'))
      .flatMap((id) => ['', 'held'].flatMap((part) => namesIn(join(source.home, 'run', id, part))))
      .filter((name) => /^(all\.|backup-)/.test(name))
  const abort = new AbortController()
  await source.api.send('GET', '/backup', { signal: abort.signal })
  expect(leftovers()).toHaveLength(2)
  abort.abort()
  await eventually(() => leftovers().length === 0)
  expect(source.output()).not.toContain('fault')
})

// macOS refuses to make a file with such a name.
test.skipIf(process.platform === 'darwin')(
  'a backup that cannot be finished fails, and leaves the last one in place',
  async () => {
    const stray = Buffer.concat([Buffer.from(join(source.home, 'toes/desk/gr')), Buffer.from([0xf6])])
    writeFileSync(stray, 'Latin-1')
    const cwd = temporaryFolder({ 'last.tar.gz': 'the last one' })
    const { code, stderr } = await runCli(['backup', 'last.tar.gz', '--force'], { home: source.home, cwd })
    rmSync(stray)
    expect([code, stderr]).toEqual([1, expect.stringContaining('did not arrive whole')])
    expect([readdirSync(cwd), readFileSync(join(cwd, 'last.tar.gz'), 'utf8')]).toEqual([
      ['last.tar.gz'],
      'the last one',
    ])
    expect(source.output()).toContain('its name is not UTF-8')
  },
)

test('a backup that is damaged, cut short, newer or none at all is refused before anything changes', async () => {
  const whole = readFileSync(file)
  const flipped = Buffer.from(whole)
  flipped.writeUInt8(whole.readUInt8(whole.length >> 1) ^ 1, whole.length >> 1)
  const edited = Buffer.from(Bun.gunzipSync(whole))
  edited.write('APP', edited.indexOf('app data'))
  const cases = [
    [whole.subarray(0, whole.length >> 1), 'damaged or cut short'],
    [whole.subarray(0, -1), 'damaged or cut short'],
    [flipped, 'damaged or cut short'],
    [Bun.gzipSync(edited), 'its checksum differs'],
    ['a letter', 'not a Toolcrib backup'],
    [await archive({ schema: MIGRATIONS.length + 1 }), 'newer Toolcrib (9.0.0)'],
    [await archive({}, textEntry('packages/../stray', '')), 'no part of a home'],
    [await archive({}), 'no database'],
  ] as const
  for (const [content, words] of cases) expect((await refusalOf(stage(content))).message).toContain(words)
  expect(
    readdirSync(join(target.home, 'run'), { recursive: true }).filter((name) =>
      /restore/.test(name as string),
    ),
  ).toEqual([])
  expect(existsSync(join(target.home, 'replaced'))).toBe(false)
})

test('a running server is restored to a home that was backed up while jobs ran, and keeps what it had', async () => {
  const { api, home } = target
  await Promise.all([deploy(api, reports()), deploy(api, steps('only-here'))])
  await secret(target, 'target-secret')
  const own = (await call(api, 'reports/report', { tag: 'replaced' })).job_id
  await submit(api, 'only-here/hold', { seconds: '600' })
  const asked = await runCli(['restore', file], { home })
  expect([asked.code, asked.stderr]).toEqual([
    2,
    expect.stringMatching(/Not in the backup: only-here[\s\S]*stops 1 unfinished[\s\S]*--yes/),
  ])
  expect((await getJob(api, own)).status).toBe('completed')

  const restored = await runCli(['restore', file, '--yes', '--json'], { home })
  const { replaced } = JSON.parse(restored.stdout)
  expect(dump(home)).toEqual(made.before)
  expect(await getJob(api, made.report)).toEqual(await getJob(source.api, made.report))
  expect(await logOf(api, made.report)).toBe('meshed\n')
  expect((await endOf(api, made.held)).error).toMatch(/server stopped|interrupted/i)
  const reportsMade = query(
    home,
    "select given_inputs from jobs where function_name = 'report' and status = 'completed'",
  )
  for (const { given_inputs } of reportsMade)
    expect(await hasBlob(home, `mesh ${JSON.parse(given_inputs as string).tag}`)).toBe(true)
  expect((await run(api, 'chain')).status).toBe('completed')
  await running(target, 'desk')
  expect(await textOf(target, 'desk', '/kept')).toBe('app data')

  const state = join(home, made.state)
  const read = (path: string) => readFileSync(join(state, path), 'utf8')
  expect([read(`data/${LONG_NAME}`), read('settings.json'), read(`../../${IMAGE_PATH}`)]).toEqual([
    'long',
    '{"dependencyGroups":["a"]}',
    'an image',
  ])
  expect([readlinkSync(join(state, 'data/link')), statSync(join(state, 'data/run.sh')).mode & 0o777]).toEqual(
    ['run.sh', 0o755],
  )
  expect(query(join(state, 'data'), 'select v from t')).toEqual([{ v: 'committed' }])
  expect([read('.env'), statSync(join(state, '.env')).mode & 0o777]).toEqual([
    expect.stringContaining('target-secret'),
    0o600,
  ])

  const kept = await runCli(['export', 'output', own, 'mesh'], { home: replaced, cwd: folder })
  expect([kept.code, readFileSync(join(folder, 'mesh.txt'), 'utf8')]).toEqual([0, 'mesh replaced'])
  expect(target.output()).not.toContain('fault')
})

test('an older backup is migrated, also with no server running', async () => {
  const old = openSqlite(join(folder, 'old.db'))
  await migrate(old, MIGRATIONS.slice(0, 1))
  await old.insertInto('marks').values({ name: 'from before' }).execute()
  await old.destroy()
  using checkpoint = new Database(join(folder, 'old.db'))
  checkpoint.run('pragma wal_checkpoint(truncate)')
  await Bun.write(
    join(folder, 'old.tar.gz'),
    await archive({}, fileEntry('toolcrib.db', join(folder, 'old.db'))),
  )
  const home = temporaryFolder()
  expect((await runCli(['restore', join(folder, 'old.tar.gz'), '--yes'], { home })).code).toBe(0)
  expect(query(home, 'select name, (select max(number) from migrations) as schema from marks')).toEqual([
    { name: 'from before', schema: MIGRATIONS.length },
  ])
})
