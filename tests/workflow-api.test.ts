import { afterAll, beforeAll, expect, test } from 'bun:test'
import fc from 'fast-check'
import type { PackageView } from '../src/api/schemas/packages'
import type { RunView, WorkflowList, WorkflowVersion, WorkflowView } from '../src/api/schemas/workflows'
import type { ApiClient } from '../src/client/api-client'
import { deploy, getJob, refusalOf } from './support/packages'
import { uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'
import { getRun, run, save, start, step, steps, workflowFile } from './support/workflows'

let server: TestServer
let api: ApiClient
let addId: string
beforeAll(async () => {
  server = await startTestServer({ examples: true })
  api = server.api
  await deploy(api, steps())
  addId = (await api.get<PackageView>('/packages/steps')).functions.find(({ name }) => name === 'add').id
})
afterAll(async () => {
  expect((await server.stop()).stderr).not.toContain('fault')
})

const AT = { position_x: 0, position_y: 0 }
const adding = (y: number) => ({
  nodes: [
    { ...AT, node_key: 'x', node_kind: 'input', input_spec: { type_expr: 'Integer' } },
    { ...AT, node_key: 'sum', node_kind: 'function', function_version_id: addId, constants: { y } },
  ],
  edges: [{ source_node_key: 'x', source_port: 'value', target_node_key: 'sum', target_port: 'x' }],
})
const create = (slug: string) => api.post<WorkflowView>('/workflows', { body: { slug } })
const saveGraph = (slug: string, body: object) =>
  api.post<WorkflowVersion>(`/workflows/${slug}/versions`, { body })
const slugs = async (query = '') =>
  (await api.get<WorkflowList>(`/workflows${query}`)).workflows.map(({ slug }) => slug)
const remove = (path: string) => api.json('DELETE', path)

test('a new home has the example workflows, and they run with their defaults', async () => {
  expect(await slugs()).toEqual(['bracket-bolts', 'shaft-check'])
  for (const slug of await slugs()) expect((await run(api, slug)).status).toBe('completed')
})

test('versions are numbered, never change, and are found by every kind of reference', async () => {
  const workflow = await create('sums')
  expect(workflow).toMatchObject({ slug: 'sums', name: 'sums', latest_version: null })
  expect((await refusalOf(create('sums'))).status).toBe(409)
  expect((await refusalOf(run(api, 'sums'))).message).toContain('has no version yet')
  const [first, second] = [await saveGraph('sums', adding(1)), await saveGraph(workflow.id, adding(2))]
  expect([first.version, second.version, second.is_latest]).toEqual([1, 2, true])
  expect(await api.get('/workflow-versions/sums@1')).toEqual({ ...first, is_latest: false })
  expect(await api.get('/workflows/sums/versions')).toMatchObject({
    versions: [{ version: 2 }, { version: 1 }],
    total: 2,
  })
  const sums = []
  for (const reference of ['sums', workflow.id, 'sums@1', first.id])
    sums.push((await run(api, reference, { x: 10 })).terminal_outputs.sum.x)
  expect(sums).toEqual([12, 12, 11, 11])
  expect((await api.get('/workflow-runs?workflow=sums@1&status=completed')).total).toBe(2)
  const lookup = '/registry/lookup/workflow?owner=local&slug=sums'
  expect(await api.get(lookup)).toEqual({
    workflow_id: workflow.id,
    slug: 'sums',
    owner: 'local',
    version: 2,
  })
  expect(await api.get(`${lookup}&version=1`)).toMatchObject({ workflow_id: first.id, version: 1 })
  expect((await refusalOf(api.get(`${lookup}&version=3`))).status).toBe(404)
  expect((await refusalOf(api.get(lookup.replace('local', 'acme')))).message).toBe(
    '"acme" has no workflow "sums". The one of that name has the owner "local".',
  )
})

test('of two saves from one base version, one is refused and told the newest', async () => {
  await create('raced')
  const saves = await Promise.allSettled(
    [1, 2].map((y) => saveGraph('raced', { ...adding(y), base_version: 0 })),
  )
  expect(saves.filter(({ status }) => status === 'rejected')).toMatchObject([
    { reason: { status: 409, detail: { latest_version: 1 } } },
  ])
  expect((await saveGraph('raced', { ...adding(3), base_version: 1 })).version).toBe(2)
})

test('a graph that is not valid is refused with its report, and nothing is stored', async () => {
  await create('loose')
  const { status, detail } = await refusalOf(saveGraph('loose', { ...adding(1), edges: [] }))
  expect(status).toBe(409)
  expect(detail).toMatchObject({
    valid: false,
    cycles: [],
    unconnected_function_inputs: [{ node_key: 'sum', port: 'x' }],
  })
  expect(await api.post('/workflows/loose/validate', { body: adding(1) })).toMatchObject({ valid: true })
  expect((await api.get('/workflows/loose')).latest_version).toBeNull()
})

test('a workflow that contains itself is refused, also by way of another', async () => {
  const { version } = await save(api, 'hen', { node: step('add', {}, { x: 1 }) })
  await save(api, 'egg', { part: { workflow: 'hen' } })
  expect(
    (await refusalOf(save(api, 'hen', { part: { workflow: 'egg' } }))).detail.recursive_workflows,
  ).toHaveLength(1)
  const nodes = [{ ...AT, node_key: 'me', node_kind: 'workflow', workflow_version_id: version.id }]
  expect((await refusalOf(saveGraph('hen', { nodes, edges: [] }))).detail.recursive_workflows).toHaveLength(1)
})

test('an exported file imports as the same version, and runs without being saved', async () => {
  await create('filed')
  await saveGraph('filed', adding(5))
  const { yaml } = await api.get('/workflows/filed/export')
  expect(await api.post('/workflow-files/import', { body: { yaml } })).toMatchObject({
    unchanged: true,
    version: { version: 1 },
  })
  const body = { yaml: yaml.replace('filed', 'unsaved'), inputs: { x: 1 } }
  const ended = await api.post<RunView>('/workflow-files/runs?wait=60', { body })
  expect(ended).toMatchObject({
    workflow_id: null,
    workflow_slug: 'unsaved',
    terminal_outputs: { sum: { x: 6 } },
  })
  expect((await api.get(`/workflow-runs/${ended.id}/graph`)).nodes).toHaveLength(2)
  expect(await slugs()).not.toContain('unsaved')
})

test('wrong inputs are 422 with all their problems, and start no run', async () => {
  await save(api, 'asks', { node: step('square', { side: 'inputs.d' }) }, { d: 'Length', n: 'Integer' })
  const { status, detail } = await refusalOf(run(api, 'asks', { d: '3 kN', m: 1 }))
  expect([status, detail.missing_required_inputs]).toEqual([422, ['n']])
  expect(detail.problems.map(({ path }) => path).sort()).toEqual(['d', 'm', 'n'])
  expect((await refusalOf(api.post('/workflows/asks/runs', { body: { d: 1, n: 1 } }))).status).toBe(422)
  expect((await api.get('/workflow-runs?workflow=asks')).total).toBe(0)
})

test('an archived workflow is not listed, and still runs', async () => {
  await save(api, 'shelved', { node: step('add', {}, { x: 1 }) })
  await api.post('/workflows/shelved/archive')
  expect([
    (await slugs()).includes('shelved'),
    (await slugs('?include_archived=true')).includes('shelved'),
  ]).toEqual([false, true])
  expect((await run(api, 'shelved')).status).toBe('completed')
  expect((await api.post('/workflows/shelved/unarchive')).is_archived).toBe(false)
})

test('what a workflow needs cannot be removed, and a yanked version still runs', async () => {
  await deploy(api, steps('needed'))
  const node = { function: 'needed/add', constants: { x: 1 } }
  await save(api, 'user-a', { node })
  await save(api, 'user-b', { node, part: { workflow: 'user-a' } })
  await api.post('/packages/needed/yank')
  const ended = await run(api, 'user-b')
  expect(ended.terminal_outputs).toEqual({ node: { x: 2 }, part: { 'node.x': 2 } })
  expect((await refusalOf(remove('/packages/needed'))).message).toContain('the workflows user-a and user-b')
  expect((await refusalOf(remove('/workflows/user-a'))).message).toContain('the workflow user-b')
  expect((await refusalOf(remove('/workflows/user-b@1'))).message).toContain('single version')

  expect((await api.post(`/workflow-runs/${ended.id}/qa-track`)).qa_tracked).toBe(true)
  expect((await refusalOf(remove('/workflows/user-b'))).message).toContain('is tracked')
  await api.post(`/workflow-runs/${ended.id}/qa-untrack`)
  expect(await remove('/workflows/user-b')).toEqual({ slug: 'user-b', versions: 1, runs: 1 })
  expect((await refusalOf(getRun(api, ended.id))).status).toBe(404)
  expect((await refusalOf(run(api, ended.workflow_version_id))).status).toBe(404)
  expect((await getJob(api, ended.node_states.node.job_id)).parent_id).toBeNull()
  await remove('/workflows/user-a')

  const yaml = workflowFile('passing', { node: { ...node, function: 'needed@1.0.0/add' } })
  const { id } = await api.post<RunView>('/workflow-files/runs?wait=60', { body: { yaml } })
  await api.post(`/workflow-runs/${id}/qa-track`)
  expect((await refusalOf(remove('/packages/needed'))).message).toContain(`run ${id}, which is tracked`)
  await api.post(`/workflow-runs/${id}/qa-untrack`)
  expect(await remove('/packages/needed')).toMatchObject({ name: 'needed' })
})

test('a workflow is not deleted under a run', async () => {
  await save(api, 'running', { node: step('hold', {}, { seconds: uniqueSeconds() }) })
  const { id } = await start(api, 'running')
  expect((await refusalOf(remove('/workflows/running'))).message).toContain('has not ended')
  await api.post(`/workflow-runs/${id}/cancel`)
  expect((await remove('/workflows/running')).runs).toBe(1)
})

test('whatever is sent as a graph or a file gets a report or a refusal', async () => {
  await create('target')
  const post = (path: string, body: string) => fetch(`${server.url}/api${path}`, { method: 'POST', body })
  const { nodes, edges } = adding(1)
  const spoilt = (parts: object[]) =>
    fc
      .constantFrom(...parts)
      .chain((part) =>
        fc
          .tuple(fc.constantFrom(...Object.keys(part)), fc.jsonValue({ maxDepth: 2 }))
          .map(([key, value]) => [{ ...part, [key]: value }, ...parts.filter((other) => other !== part)]),
      )
  const graphs = fc.oneof(
    fc.jsonValue(),
    fc.record({ nodes: spoilt(nodes), edges: fc.constant(edges) }),
    fc.record({ nodes: fc.constant(nodes), edges: spoilt(edges) }),
  )
  const bodies = [
    '{"nodes": ',
    '',
    '['.repeat(1000),
    ...fc.sample(graphs, { seed: 3, numRuns: 100 }).map((graph) => JSON.stringify(graph)),
  ]
  for (const body of bodies) {
    expect([body, (await (await post('/workflows/target/validate', body)).json()).valid]).toEqual([
      body,
      expect.any(Boolean),
    ])
    expect([201, 409, 422]).toContain((await post('/workflows/target/versions', body)).status)
    const file = JSON.stringify({ yaml: `workflow: target\nnodes: ${body}` })
    expect((await post('/workflow-files/check', file)).status).toBe(200)
    expect([201, 409]).toContain((await post('/workflow-files/runs?wait=60', file)).status)
  }
})

test.each([
  ['GET', '/workflows/shaft-chek', 404, /Did you mean "shaft-check"/],
  ['GET', '/workflows/%00%ff', 404, /No workflow/],
  ['GET', '/workflows/shaft-check@99999999999999999999', 404, /The newest is 1/],
  ['GET', '/workflow-runs/nothing/events', 404, /No workflow run/],
  ['GET', '/workflow-runs?status=done', 422, /status/],
  ['GET', '/jobs?parent_id=%00', 422, /parent_id/],
  ['POST', '/workflow-runs/nothing/cancel', 404, /No workflow run/],
  ['POST', '/workflows', 422, /slug/],
  ['POST', '/workflow-files/import', 422, /yaml/],
  ['POST', '/workflow-uploads', 422, /multipart/],
])('%s %s is refused with its cause', async (method, path, status, message) => {
  expect(await refusalOf(api.json(method, path))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  })
})
