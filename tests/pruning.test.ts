import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readdirSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import type { DiskUseView, PruneView } from '../src/api/schemas/keeping'
import type { RunView } from '../src/api/schemas/workflows'
import { openEngine } from '../src/engine/engine'
import { keepHistoriesShort } from '../src/engine/keeping/retention'
import { readSettings } from '../src/engine/settings'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder, writeFiles } from './support/folders'
import { annotate, hasBlob, query, reports, sweep, upload } from './support/keeping'
import { call, deploy, pythonPackage, submit } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { databaseVariablesFor } from './support/test-database'
import { endOfRun, jobsOf, run, save, step, steps } from './support/workflows'

const LONG_AGO = '2020-01-01T00:00:00.000Z'

let server: TestServer

beforeAll(async () => {
  server = await startTestServer()
  await Promise.all([deploy(server.api, steps()), deploy(server.api, reports())])
})
afterAll(() => server.stop())

const ids = (table: string, where = 'true', home = server.home) =>
  query(home, `select id from ${table} where ${where} order by id`).map(({ id }) => id as string)

function backdate(home = server.home) {
  for (const table of ['jobs', 'workflow_runs', 'sweeps'])
    query(home, `update ${table} set completed_at = '${LONG_AGO}' where completed_at is not null`)
  for (const table of ['uploads', 'versions']) query(home, `update ${table} set created_at = '${LONG_AGO}'`)
}

function editDefinitions(home: string, change: (definition) => unknown) {
  for (const row of query(home, 'select id, definition from versions')) {
    const definition = JSON.parse(row.definition as string)
    change(definition)
    const text = JSON.stringify(definition).replaceAll("'", "''")
    query(home, `update versions set definition = '${text}' where id = '${row.id}'`)
  }
}

/** Also checks that the dry run deletes nothing, and foretells the rest. */
async function prune() {
  const jobs = ids('jobs')
  const plan = await server.api.get<PruneView>('/storage/prune')
  expect(ids('jobs')).toEqual(jobs)
  const done = await server.api.post<PruneView>('/storage/prune', { body: { before: plan.before } })
  expect(done).toEqual({ ...plan, dry_run: false })
  expect(jobs.length - ids('jobs').length).toBe(done.jobs)
  return done
}

test('old jobs go with their files, and marked, young and unfinished ones stay with theirs', async () => {
  const { api, home } = server
  const report = async (tag: string) => (await call(api, 'reports/report', { tag })).job_id
  const [starred, labelled, withFile] = [
    await report('starred'),
    await report('labelled'),
    await report('file'),
  ]
  await Promise.all([report('old'), report('starred')])
  await annotate(api, starred, { starred: true })
  await annotate(api, labelled, { label: 'As built' })
  await annotate(api, withFile, { starred: true }, 'mesh')
  const used = await upload(api, 'used\n')
  const counted = (await call(api, 'steps/count', {}, { table: used })).job_id
  await annotate(api, counted, { tags: ['x'] })
  await upload(api, 'never used\n')
  const running = await submit(api, 'steps/hold', { seconds: '600' })
  backdate()
  const young = await report('young')

  const refused = await runCli(['prune'], { home })
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringMatching(/2 jobs[\s\S]*--yes/)])
  expect(await prune()).toMatchObject({ jobs: 2, uploads: 1, files: { count: 2, bytes: 19 }, spared: 4 })
  expect(ids('jobs')).toEqual([starred, labelled, withFile, counted, running, young])
  const texts = [
    'mesh starred',
    'mesh labelled',
    'mesh file',
    'mesh young',
    'used\n',
    'mesh old',
    'never used\n',
  ]
  expect(await Promise.all(texts.map((text) => hasBlob(home, text)))).toEqual([
    true,
    true,
    true,
    true,
    true,
    false,
    false,
  ])
  expect((await call(api, 'steps/count', {}, { table: used })).result).toEqual({ x: 1 })
  await api.post(`/jobs/${running}/cancel`)
  backdate()
  await prune()
})

test('runs and sweeps go whole or stay whole, with the runs that they nest and resume', async () => {
  const { api } = server
  await save(api, 'inner', { a: step('add', { x: 'inputs.x' }) }, { x: { type: 'Integer' } })
  await save(api, 'outer', { n: { workflow: 'inner', constants: { x: 1 } } })
  await save(api, 'fails', { a: step('add', {}, { x: -1 }), b: step('invert', { x: 'a.x' }) })
  const resume = async ({ id }: RunView) =>
    endOfRun(api, (await api.post<RunView>(`/workflow-runs/${id}/resume`)).id)
  const functionSweep = () => sweep(api, { package: 'steps', function: 'add' }, 'x', '1..250:250')
  const workflowSweep = () => sweep(api, { workflow: 'inner' }, 'x', '[1, 2]')

  await api.post(`/workflow-runs/${(await run(api, 'outer')).id}/qa-track`)
  const nested = ids('workflow_runs', `parent_id = '${(await run(api, 'outer')).id}'`)[0] as string
  await annotate(api, (await jobsOf(api, nested)).jobs[0]?.id as string, { starred: true })
  await annotate(api, (await resume(await resume(await run(api, 'fails')))).id, { label: 'Third try' })
  await annotate(api, ids('jobs', `parent_id = '${(await functionSweep()).id}'`)[7] as string, {
    starred: true,
  })
  await annotate(api, (await workflowSweep()).id, { starred: true })
  const young = await resume(await run(api, 'fails'))
  const tables = ['jobs', 'workflow_runs', 'sweeps']
  const kept = tables.map((table) => ids(table))

  await run(api, 'outer')
  await resume(await run(api, 'fails'))
  await functionSweep()
  await workflowSweep()
  backdate()
  query(
    server.home,
    `update workflow_runs set completed_at = '${new Date().toISOString()}' where id = '${young.id}'`,
  )
  expect(await prune()).toMatchObject({ runs: 3, sweeps: 2, jobs: 1 + 3 + 250 + 2 })
  expect(tables.map((table) => ids(table))).toEqual(kept)
  expect(ids('pruned_parents')).toEqual([])
})

test('the jobs of a deleted workflow join the history, and are pruned', async () => {
  const { api } = server
  const lines = async () => (await api.get<{ total: number }>('/history', { query: { kind: 'job' } })).total
  await save(api, 'doomed', { a: step('add', { x: 'inputs.x' }) }, { x: { type: 'Integer', default: 1 } })
  const kept = ids('jobs')
  await run(api, 'doomed')
  await sweep(api, { workflow: 'doomed' }, 'x', '[1, 2]')
  const before = await lines()
  await api.json('DELETE', '/workflows/doomed')
  expect(await lines()).toBe(before + 3)
  const made = ids('jobs').filter((id) => !kept.includes(id))
  query(server.home, `update jobs set completed_at = '${LONG_AGO}' where id in ('${made.join("', '")}')`)
  expect(await prune()).toMatchObject({ jobs: 3 })
  expect(ids('jobs')).toEqual(kept)
})

test('a job that was starred as its run was being pruned can be pruned once the star is off', async () => {
  const { api, home } = server
  const { id } = await run(api, 'outer')
  const nested = ids('workflow_runs', `parent_id = '${id}'`)[0]
  const job = ids('jobs', `parent_id = '${nested}'`)[0] as string
  query(home, `delete from workflow_runs where id = '${id}'`)
  query(home, `insert into pruned_parents values ('${id}')`)
  await annotate(api, job, { starred: true })
  await prune()
  expect(ids('jobs')).toContain(job)
  await annotate(api, job, { starred: false })
  query(home, `update jobs set completed_at = '${LONG_AGO}' where id = '${job}'`)
  expect(await prune()).toMatchObject({ jobs: 1 })
})

test("a manifest's history size takes the oldest jobs, but none that is marked or has just ended", async () => {
  const home = temporaryFolder()
  const cli = async (...args: string[]) => JSON.parse((await runCli([...args, '--json'], { home })).stdout)
  const own = await startTestServer({ home })
  await deploy(own.api, steps())
  for (let x = 0; x < 6; x++) await call(own.api, 'steps/add', { x })
  const all = ids('jobs', 'true', home)
  await annotate(own.api, all[0] as string, { starred: true })
  await own.stop()
  editDefinitions(home, (definition) => Object.assign(definition, { retainedJobs: 2 }))
  const yesterday = new Date(Date.now() - 86_400_000).toISOString()
  query(home, `update jobs set completed_at = '${yesterday}' where id <> '${all[3]}'`)
  expect(await cli('prune', '--yes')).toMatchObject({ jobs: 2 })
  expect(ids('jobs', 'true', home)).toEqual([all[0], all[3], all[4], all[5]] as string[])

  editDefinitions(home, (definition) => Object.assign(definition, { retainedJobs: 1 }))
  const engine = await openEngine(
    readSettings({ ...databaseVariablesFor(home), TOOLCRIB_HOME: home }),
    'command',
    console.error,
  )
  const stop = keepHistoriesShort(engine, 10)
  await eventually(() => ids('jobs', 'true', home).length < 4).finally(() => stop().then(engine.close))
  expect(ids('jobs', 'true', home)).toEqual([all[0], all[3], all[5]] as string[])
})

test('old drafts and the caches that nothing needs go, and those in use stay', async () => {
  const home = temporaryFolder({
    'environments/unused/installed.txt': 'six==1.0',
    'environments/used/installed.txt': 'six==2.0',
  })
  for (const name of ['unused', 'used']) utimesSync(join(home, 'environments', name), 0, 0)
  const folder = temporaryFolder()
  for (const answer of [1, 2]) {
    writeFiles(folder, pythonPackage('draft', `def answer():\n    return {"x": ${answer}}\n`))
    expect((await runCli(['run', folder], { home })).code).toBe(0)
  }
  backdate(home)
  const [, kept] = query(home, 'select id, checksum from versions order by id')
  query(home, `update jobs set completed_at = '2999' where version_id = '${kept?.id}'`)
  editDefinitions(home, ({ environment }) => Object.assign(environment, { dependencies: ['six==2.0'] }))
  const { stdout } = await runCli(['prune', '--yes'], { home })
  expect(stdout).toMatch(/1 job\n +1 unused draft\n +2 stored files.*\n +2 unused caches/)
  expect([
    ids('versions', 'true', home),
    readdirSync(join(home, 'code')),
    readdirSync(join(home, 'environments')),
  ]).toEqual([[kept?.id as string], [kept?.checksum as string], ['used']])
})

test('disk use counts a file once, and remove frees what only that package had', async () => {
  const { api, home } = server
  await deploy(api, { ...reports('twin'), 'own.txt': 'only in twin' })
  for (const tag of ['twin', 'twin', 'starred']) await call(api, 'twin/report', { tag })
  await call(api, 'reports/report', { tag: 'starred' })
  const use = await api.get<DiskUseView>('/storage')
  const source = Object.values({ ...reports('twin'), own: 'only in twin' }).reduce(
    (sum, text) => sum + Buffer.byteLength(text),
    0,
  )
  expect(use.packages.find(({ name }) => name === 'twin')).toMatchObject({
    jobs: 3,
    bytes: { files: 9 + 12, source },
  })
  expect((await runCli(['disk'], { home })).stdout).toMatch(/twin +3 /)
  await api.json('DELETE', '/packages/twin')
  const texts = ['only in twin', 'mesh twin', 'mesh starred', reports()['main.py'] as string]
  expect(await Promise.all(texts.map((text) => hasBlob(home, text)))).toEqual([false, false, true, true])
})
