import { afterAll, beforeAll, expect, test } from 'bun:test'
import type { Upload } from '../src/api/schemas/jobs'
import type { NodeJobList, RunStreamEvent, RunView } from '../src/api/schemas/workflows'
import type { ApiClient } from '../src/client/api-client'
import { eventually } from './support/eventually'
import { call, deploy, getJob, refusalOf } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'
import { ON_POSTGRES } from './support/test-database'
import { endOfRun, getRun, jobsOf, run, save, start, statusesOf, step, steps } from './support/workflows'

let server: TestServer
let api: ApiClient
beforeAll(async () => {
  server = await startTestServer({ env: { TOOLCRIB_CONCURRENCY: '3', TOOLCRIB_MAX_WAITING_JOBS: '2' } })
  api = server.api
  await deploy(api, steps())
})
afterAll(async () => {
  expect((await server.stop()).stderr).not.toContain('fault')
})

const X = { x: 'Integer' }
const XS = { xs: 'list[Integer]' }
const each = (...for_each: string[]) => ({ for_each })
const sleeper = (seconds: string) => eventually(() => processesWith(seconds)[0])
const release = async (seconds: string) => process.kill(await sleeper(seconds))
async function breakOff(seconds: string) {
  const pid = await sleeper(seconds)
  process.kill(pid, 'SIGKILL')
  await eventually(() => !processesWith(seconds).includes(pid))
}
const resume = (id: string, wait = 0) => api.post<RunView>(`/workflow-runs/${id}/resume`, { query: { wait } })
const reaches = (id: string, key: string, status: string) =>
  eventually(async () => statusesOf(await getRun(api, id))[key] === status)

test('values are converted along edges, and each node is an ordinary job of its run', async () => {
  await save(
    api,
    'units',
    { gap: step('gap'), a: step('square', { side: 'gap.gap' }), b: step('square', { side: 'inputs.d' }) },
    { d: 'Length' },
  )
  const ended = await run(api, 'units', { d: '500 mm' })
  expect(ended).toMatchObject({
    status: 'completed',
    inputs: { d: 0.5 },
    given_inputs: { d: '500 mm' },
    error_message: null,
  })
  expect(ended.terminal_outputs).toEqual({ a: { area: 0.0125 * 0.0125 }, b: { area: 0.25 } })
  expect(await getJob(api, ended.node_states.a.job_id)).toMatchObject({
    parent_id: ended.id,
    inputs: { side: 0.0125 },
  })
  expect((await jobsOf(api, ended.id)).total).toBe(3)
  expect(await getRun(api, ended.id)).toEqual(ended)
  expect(await api.get(`/workflow-runs/${ended.id}/plan`)).toEqual(ended.plan_snapshot)
})

test('any key names a node, and a blank optional input leaves the default', async () => {
  const nodes = {
    ['__proto__']: step('add', { x: 'inputs.constructor', y: 'inputs.y' }),
    'a "b"/é': step('add', { x: '__proto__.x' }),
  }
  await save(api, 'keys', nodes, { constructor: 'Integer', y: { type: 'Integer', required: false } })
  const ended = await run(api, 'keys', { constructor: 2n ** 60n })
  expect(Object.keys(ended.node_states)).toEqual(['__proto__', 'a "b"/é'])
  expect(ended.terminal_outputs).toEqual({ 'a "b"/é': { x: 2n ** 60n + 2n } })
})

test('branches run at once; a failure cancels what is behind it, and the others finish', async () => {
  const seconds = uniqueSeconds()
  const nodes = {
    held: step('hold', {}, { seconds }),
    beside: step('add', { x: 'held.x' }),
    bad: step('invert', {}, { x: 0 }),
    behind: step('slow', { seconds: 'bad.ratio' }, { x: 1 }),
    further: step('add', { x: 'behind.x' }),
  }
  await save(api, 'branches', nodes)
  const { id } = await start(api, 'branches')
  await reaches(id, 'further', 'cancelled')
  expect((await getRun(api, id)).status).toBe('running')
  await release(seconds)
  const ended = await endOfRun(api, id)
  expect(statusesOf(ended)).toEqual({
    held: 'success',
    beside: 'success',
    bad: 'failed',
    behind: 'cancelled',
    further: 'cancelled',
  })
  expect(ended).toMatchObject({
    status: 'failed',
    first_failed_node_key: 'bad',
    error_message: 'bad failed: ZeroDivisionError: division by zero',
  })
  expect(ended.terminal_outputs).toEqual({ beside: { x: 101 } })
})

const CHOICE = {
  sign: step('positive', { x: 'inputs.x' }),
  gate: { kind: 'if', with: { condition: 'sign.yes', value: 'inputs.x' } },
  up: step('add', { x: 'gate.then' }, { y: 10 }),
  down: step('add', { x: 'gate.else' }, { y: -10 }),
}

test('an if skips the side not taken, and a merge takes the other', async () => {
  const more = {
    lower: step('add', { x: 'down.x' }, { y: -1 }),
    out: { kind: 'merge', with: { a: 'up.x', b: 'lower.x' } },
  }
  await save(api, 'choice', { ...CHOICE, ...more }, X)
  const [high, low] = [await run(api, 'choice', { x: 5 }), await run(api, 'choice', { x: 0 })]
  expect([high.terminal_outputs, low.terminal_outputs]).toEqual([
    { out: { value: 15 } },
    { out: { value: -11 } },
  ])
  expect(statusesOf(high)).toMatchObject({ up: 'success', down: 'skipped', lower: 'skipped' })
  expect([low.status, low.node_states.up.status]).toEqual(['completed', 'skipped'])
})

test('a merge of two values fails rather than choose', async () => {
  await save(api, 'both', { out: { kind: 'merge', with: { a: 'inputs.x', b: 'inputs.x' } } }, X)
  expect((await run(api, 'both', { x: 1 })).error_message).toContain('Both a and b have a value')
})

test('a nested workflow is a run of its own, and its skips reach the outer one', async () => {
  await save(api, 'inner', CHOICE, X)
  const outer = {
    part: { workflow: 'inner', with: { x: 'inputs.x' } },
    a: step('add', { x: 'part.up.x' }),
    b: step('add', { x: 'part.down.x' }),
  }
  await save(api, 'outer', outer, X)
  const ended = await run(api, 'outer', { x: 5 })
  expect([ended.status, ended.terminal_outputs, ended.node_states.b.status]).toEqual([
    'completed',
    { a: { x: 16 } },
    'skipped',
  ])
  const inner = await getRun(api, ended.node_states.part.run_id)
  expect([inner.workflow_slug, inner.terminal_outputs]).toEqual(['inner', { up: { x: 15 } }])
  expect((await api.get('/workflow-runs?workflow=inner')).total).toBe(0)
})

test('for_each keeps the order, takes an empty list, and names lists that differ', async () => {
  const node = step('slow', { x: 'inputs.xs', seconds: 'inputs.pauses' }, {}, each('x', 'seconds'))
  await save(api, 'lists', { node }, { ...XS, pauses: 'list[Float]' })
  const ordered = await run(api, 'lists', { xs: [1, 2, 3, 4], pauses: [0.1, 0, 0.05, 0] })
  expect(ordered.node_states.node).toMatchObject({
    outputs: { x: [2, 3, 4, 5] },
    items: { done: 4, total: 4 },
    job_id: null,
  })
  const { jobs } = await api.get<NodeJobList>(`/workflow-runs/${ordered.id}/jobs?node=node&offset=1&limit=2`)
  expect(
    await Promise.all(jobs.map(async (job) => [job.item, (await getJob(api, job.job_id)).inputs.x])),
  ).toEqual([
    [1, 2],
    [2, 3],
  ])
  expect((await run(api, 'lists', { xs: [], pauses: [] })).terminal_outputs).toEqual({ node: { x: [] } })
  expect((await run(api, 'lists', { xs: [1, 2], pauses: [0] })).node_states.node.error).toBe(
    'for_each needs lists of equal length, but x has 2 items and seconds has 1 item.',
  )
})

test('a failing item is named, and no more are started', async () => {
  await save(api, 'ratios', { node: step('invert', { x: 'inputs.xs' }, {}, each('x')) }, XS)
  const ended = await run(api, 'ratios', { xs: [1, 0, ...Array(2000).fill(1)] })
  expect(ended.error_message).toBe('node failed: Item 2 of 2002: ZeroDivisionError: division by zero')
  expect((await jobsOf(api, ended.id)).total).toBeLessThan(2002)
})

test('a long for_each neither fills the queue nor holds up a job or another run', async () => {
  await save(api, 'long', { node: step('slow', { x: 'inputs.xs' }, { seconds: 0.05 }, each('x')) }, XS)
  await save(api, 'short', { node: step('add', {}, { x: 1 }) })
  const { id } = await start(api, 'long', { xs: Array(50_000).fill(1) })
  expect((await call(api, 'steps/add', { x: 1 })).result).toEqual({ x: 2 })
  expect((await run(api, 'short')).status).toBe('completed')
  expect((await api.get('/jobs?status=pending')).total).toBeLessThanOrEqual(ON_POSTGRES ? 10 : 3)
  expect(await api.post(`/workflow-runs/${id}/cancel`)).toMatchObject({
    status: 'cancelled',
    error_message: null,
  })
  expect((await jobsOf(api, id)).jobs.filter((job) => !job.completed_at)).toEqual([])
})

test('files pass along edges, also as lists, with their extension checked', async () => {
  const nodes = {
    made: step('write', { x: 'inputs.xs', kind: 'inputs.kind' }, {}, each('x')),
    lines: step('count', { table: 'made.table' }, {}, each('table')),
  }
  await save(api, 'files', nodes, { ...XS, kind: 'String' })
  const ended = await run(api, 'files', { xs: [3, 0, 2], kind: 'csv' })
  expect(ended.terminal_outputs).toEqual({ lines: { x: [3, 0, 2] } })
  expect(await (await fetch(server.url + ended.node_states.made.outputs.table[2].uri)).text()).toBe(
    'row\nrow\n',
  )
  expect((await run(api, 'files', { xs: [1], kind: 'txt' })).node_states.lines.error).toMatch(
    /table needs a \.csv file.*table\.txt/,
  )
})

test('an uploaded file reaches a function within a nested workflow', async () => {
  await save(api, 'counter', { lines: step('count', { table: 'inputs.table' }) }, { table: 'File[csv]' })
  await save(
    api,
    'reader',
    { part: { workflow: 'counter', with: { table: 'inputs.table' } } },
    { table: 'File[csv]' },
  )
  async function upload(name: string) {
    const body = new FormData()
    body.set('var_name', 'table')
    body.set('file', new Blob(['a\nb\n']), name)
    return { table: (await api.post<Upload>('/workflow-uploads', { body })).upload_id }
  }
  const ended = await run(api, 'reader', {}, await upload('loads.CSV'))
  expect(ended.terminal_outputs).toEqual({ part: { 'lines.x': 2 } })
  expect(await (await fetch(server.url + ended.input_files.table.uri)).text()).toBe('a\nb\n')
  expect((await refusalOf(run(api, 'reader', {}, await upload('loads.txt')))).message).toContain('.csv')
  expect((await refusalOf(run(api, 'reader', {}, { table: 'lost' }))).message).toContain('Upload it again')
  expect((await refusalOf(run(api, 'reader', { table: ended.input_files.table }))).status).toBe(422)
})

test('a node is tried again after pauses that grow, as often as it may', async () => {
  await save(api, 'hopeless', { node: step('invert', {}, { x: 0 }, { retries: 2 }) })
  const ended = await run(api, 'hopeless')
  expect(ended.node_states.node).toMatchObject({ status: 'failed', attempts: 3 })
  const [third, second, first] = (await jobsOf(api, ended.id)).jobs
  expect(Date.parse(second.created_at) - Date.parse(first.completed_at)).toBeGreaterThan(190)
  expect(Date.parse(third.created_at) - Date.parse(second.completed_at)).toBeGreaterThan(390)

  const seconds = uniqueSeconds()
  await save(api, 'flaky', { node: step('hold', {}, { seconds }, { retries: 2 }) })
  const { id } = await start(api, 'flaky')
  await breakOff(seconds)
  await release(seconds)
  expect((await endOfRun(api, id)).node_states.node).toMatchObject({ status: 'success', attempts: 2 })
})

test('a cancel reaches nested work, and each resume keeps what succeeded, down to the item', async () => {
  const [a, b] = [uniqueSeconds(), uniqueSeconds()]
  await save(api, 'holder', {
    early: step('add', {}, { x: 1 }),
    held: step('hold', {}, { seconds: [a, b] }, each('seconds')),
  })
  const nodes = {
    first: step('add', {}, { x: 1 }),
    part: { workflow: 'holder' },
    last: step('add', { x: 'part.early.x', y: 'first.x' }),
  }
  await save(api, 'stopped', nodes)
  const { id } = await start(api, 'stopped')
  await release(a)
  const innerId = (await getRun(api, id)).node_states.part.run_id
  await reaches(id, 'first', 'success')
  await reaches(innerId, 'early', 'success')
  await eventually(async () => (await getRun(api, innerId)).node_states.held.items.done === 1)
  expect((await refusalOf(resume(id))).message).toContain('This one is running')
  const cancelled = await api.post<RunView>(`/workflow-runs/${id}/cancel`)
  expect([cancelled.status, statusesOf(cancelled)]).toEqual([
    'cancelled',
    { first: 'success', part: 'cancelled', last: 'cancelled' },
  ])
  await eventually(() => processesWith(b).length === 0)
  expect((await refusalOf(resume(innerId))).message).toContain(`part of the run or sweep ${id}`)

  const second = await resume(id)
  await breakOff(b)
  expect((await endOfRun(api, second.id)).error_message).toBe(
    'part failed: held failed: Item 2 of 2: ValueError: told to fail',
  )
  const third = await resume(second.id)
  await release(b)
  const ended = await endOfRun(api, third.id)
  expect(ended).toMatchObject({
    status: 'completed',
    resumed_from: second.id,
    terminal_outputs: { last: { x: 4 } },
  })
  expect(ended.node_states.first.job_id).toBe(cancelled.node_states.first.job_id)
  const lastInner = ended.node_states.part.run_id
  expect([(await jobsOf(api, ended.id)).total, (await jobsOf(api, lastInner)).total]).toEqual([1, 1])
  const { jobs } = await api.get<NodeJobList>(`/workflow-runs/${lastInner}/jobs?node=held`)
  expect(jobs.map(({ item, status }) => [item, status])).toEqual([
    [0, 'completed'],
    [1, 'completed'],
  ])
  expect((await getRun(api, id)).status).toBe('cancelled')
})

test("cancelling a node's job fails the run, and is not retried", async () => {
  await save(api, 'one', { node: step('hold', {}, { seconds: uniqueSeconds() }, { retries: 3 }) })
  const { id } = await start(api, 'one')
  await api.post(
    `/jobs/${await eventually(async () => (await getRun(api, id)).node_states.node.job_id)}/cancel`,
  )
  expect(await endOfRun(api, id)).toMatchObject({ status: 'failed', node_states: { node: { attempts: 1 } } })
})

test('the events are the whole run, then the nodes that changed, then the end', async () => {
  const seconds = uniqueSeconds()
  await save(api, 'watched', {
    early: step('add', {}, { x: 1 }),
    held: step('hold', {}, { seconds }),
    late: step('add', { x: 'held.x' }),
  })
  const { id } = await start(api, 'watched')
  await reaches(id, 'early', 'success')
  const events: RunStreamEvent[] = []
  for await (const event of api.events<RunStreamEvent>(`/workflow-runs/${id}/events`)) {
    events.push(event)
    if (event.event === 'progress') await release(seconds)
  }
  const ended = await getRun(api, id)
  expect(events[0]).toMatchObject({ event: 'run', data: { status: 'running' } })
  expect(events).toContainEqual({
    event: 'progress',
    data: { node_key: 'held', step: 1, total: 2, message: 'holding' },
  })
  const changes = events.flatMap(({ event, data }) => (event === 'node' ? [[data.node_key, data.state]] : []))
  expect(Object.fromEntries(changes)).toEqual({ held: ended.node_states.held, late: ended.node_states.late })
  expect(events.at(-1)).toEqual({ event: 'end', data: ended })
  const again = await Array.fromAsync(api.events<RunStreamEvent>(`/workflow-runs/${id}/events`))
  expect(again.map(({ event }) => event)).toEqual(['run', 'status', 'end'])
})

test('runs under way are limited, and the limit is named', async () => {
  await save(api, 'busy', { node: step('hold', {}, { seconds: uniqueSeconds() }) })
  const started = [await start(api, 'busy'), await start(api, 'busy')]
  expect(await refusalOf(start(api, 'busy'))).toMatchObject({
    status: 429,
    message: expect.stringContaining('TOOLCRIB_MAX_WAITING_JOBS'),
  })
  for (const { id } of started) await api.post(`/workflow-runs/${id}/cancel`)
})
