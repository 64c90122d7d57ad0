import type { ApiClient } from '../../src/client/api-client'
import { running, visit } from '../support/apps'
import { eventually } from '../support/eventually'
import { annotate, reports, sweep, upload } from '../support/keeping'
import { call, deploy, getJob, submit } from '../support/packages'
import { settledHistory } from '../support/schedules'
import type { TestServer } from '../support/server'
import { run, save, step, steps } from '../support/workflows'
import { boxed, counter, desk, rods, SECRET } from './home-packages'

type WithId = { id: string }

async function addPackages({ api }: TestServer): Promise<string[]> {
  const all = [rods('1.0.0'), rods('1.1.0'), steps(), reports(), counter(), desk(), await boxed()]
  const names = new Set<string>()
  for (const files of all) names.add((await deploy(api, files)).package.name)
  await deploy(api, rods('1.2.0'))
  await api.post('/packages/rods@1.2.0/yank')
  await api.post('/packages/reports/archive')
  await annotate(api, (await api.get<WithId>('/packages/steps')).id, { starred: true, tags: ['small'] })
  await api.json('PUT', '/packages/rods/secrets/KEY', { body: { value: SECRET } })
  const parts = ['', '/versions', '/report', '/secrets', '/settings']
  return [...names].flatMap((name) => parts.map((part) => `/packages/${name}${part}`))
}

async function addJobs(api: ApiClient): Promise<string[]> {
  const held = await submit(api, 'steps/hold', { seconds: '600' })
  await eventually(async () => (await getJob(api, held)).status === 'running')
  await api.post(`/jobs/${held}/cancel`)
  const load = { force: '10 kN', area: '50 mm^2' }
  const ids = [
    await call(api, 'rods/stress', load),
    await call(api, 'rods/stress', load),
    await call(api, 'rods/odd', { text: 'Größe \0 σ 🔩' }),
    await call(api, 'reports/report', { tag: 'kept' }),
    await call(api, 'steps/invert', { x: 0 }),
    await call(api, 'steps/count', {}, { table: await upload(api, 'a\nb\n') }),
    await call(api, 'counter/run', { add: 5 }),
    await call(api, 'boxed/answer'),
  ].map(({ job_id }) => job_id)
  await api.post(`/jobs/${ids[0]}/replay?wait=100`)
  await annotate(api, ids[3] as string, { starred: true, label: 'As built', tags: ['bridge'] })
  const files = (await Promise.all(ids.map((id) => getJob(api, id)))).flatMap((job) =>
    Object.values({ ...job.input_files, ...job.output_files, ...job.artifacts }),
  )
  return [
    ...[held, ...ids].flatMap((id) => ['', '/result', '/logs'].map((part) => `/jobs/${id}${part}`)),
    ...files.map(({ uri }) => uri.replace(/^\/api/, '')),
    `/annotations/${ids[3]}`,
  ]
}

async function addStudies(api: ApiClient): Promise<string[]> {
  const start = { x: { type: 'Integer' } }
  await save(api, 'chain', { a: step('add', { x: 'inputs.x' }) }, start)
  await save(api, 'chain', { a: step('add', { x: 'inputs.x' }), b: step('invert', { x: 'a.x' }) }, start)
  const runs = [await run(api, 'chain', { x: 3 }), await run(api, 'chain', { x: -1 })]
  await api.post(`/workflow-runs/${runs[0]?.id}/qa-track`)
  const table = new FormData()
  table.set('file', new Blob(['x\n1\n0\n4\n']), 'rows.csv')
  const { table_id } = await api.post<{ table_id: string }>('/sweep-tables', { body: table })
  const sweeps = [
    await sweep(api, { workflow: 'chain' }, 'x', '[1, 3]'),
    await api.post<WithId>('/sweeps?wait=100', {
      body: { target: { package: 'steps', function: 'invert' }, table: { table_id } },
    }),
  ]
  const seek = await api.post<WithId>('/seeks?wait=100', {
    body: {
      target: { package: 'steps', function: 'square' },
      vary: { input: 'side', range: '1..4' },
      goal: 'area = 4',
    },
  })
  await api.post('/schedules', {
    body: { name: 'leap', workflow: 'chain', inputs: { x: 1 }, cron: '0 0 29 2 *' },
  })
  await api.post('/schedules/leap/run')
  await settledHistory(api, 'leap')
  await api.post('/schedules/leap/pause')
  return [
    ...['', '/versions', '/export'].map((part) => `/workflows/chain${part}`),
    ...runs.flatMap(({ id }) => ['', '/graph'].map((part) => `/workflow-runs/${id}${part}`)),
    ...sweeps.flatMap(({ id }) => ['', '/rows', '/results?format=csv'].map((part) => `/sweeps/${id}${part}`)),
    `/seeks/${seek.id}`,
    '/schedules/leap',
    '/schedules/leap/history',
  ]
}

/** Makes every kind of record. Gives the routes that read them back. */
export async function fillHome(server: TestServer): Promise<string[]> {
  const { api } = server
  const routes = [...(await addPackages(server)), ...(await addJobs(api)), ...(await addStudies(api))]
  await api.post('/apps/desk/env', { body: { key: 'GREETING', value: 'Hello' } })
  await running(server, 'desk')
  await eventually(async () => (await visit(server, 'desk', '/', { method: 'POST', body: 'kept' })).ok)
  await api.post('/workspaces', { body: { name: 'Bridge', tools: ['rods'] } })
  await api.json('PUT', '/export-folders/reports', { body: { path: '/tmp/reports' } })
  const lists = ['jobs', 'workflow-runs', 'sweeps', 'history', 'files', 'library', 'workspaces', 'images']
  return [
    ...routes,
    ...lists.map((name) => `/${name}`),
    '/history?q=built',
    '/export-folders',
    '/apps/desk/env',
  ]
}
