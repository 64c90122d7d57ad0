import { afterAll, afterEach, beforeAll, expect, test } from 'bun:test'
import type { ScheduleView } from '../src/api/schemas/schedules'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { deploy, getJob, pythonPackage, refusalOf } from './support/packages'
import { getSchedule, historyOf, openWithClock, settledHistory } from './support/schedules'

const CODE = `
import time

def double(d: float):
    return {"twice": 2 * d}

def linger():
    time.sleep(600)

def count(notes):
    return len(open(notes).read())
`
const rods = (name: string, version = '1.0.0', d: object = { type: 'Length', unit: 'mm' }) =>
  pythonPackage(name, CODE, {
    version,
    functions: { double: { inputs: { d } }, count: { inputs: { notes: { type: 'File' } } } },
  })

const home = temporaryFolder()
let crib: Awaited<ReturnType<typeof openWithClock>>
beforeAll(async () => {
  crib = await openWithClock(home, { TOOLCRIB_MAX_SCHEDULE_HISTORY: '6' })
  await deploy(crib.api, rods('rods'))
})
afterEach(async () => {
  for (const { id } of (await crib.api.get('/schedules')).schedules)
    await crib.api.json('DELETE', `/schedules/${id}`)
  expect(crib.faults).toEqual([])
})
afterAll(() => crib.close())

function add(name: string | undefined, more: object = {}, now = '2025-01-01T05:30Z') {
  crib.setClock(now)
  const target = 'workflow' in more ? {} : { package: 'rods', function: 'double' }
  const body = { name, ...target, cron: '0 * * * *', time_zone: 'UTC', inputs: { d: 12 }, ...more }
  return crib.api.post<ScheduleView>('/schedules', { body })
}

const brief = (firings) =>
  firings.map(({ due_at, triggered_by, status }) => `${due_at?.slice(5, 16)} ${triggered_by} ${status}`)

async function tickThrough(name: string, ...times: string[]) {
  for (const time of times) {
    await crib.tickAt(time)
    await settledHistory(crib.api, name)
  }
  return brief(await historyOf(crib.api, name))
}

test('a function runs at its time and not before, once, however often the clock is read or set back', async () => {
  const made = await add(undefined, { cron: '0 7 * * *', time_zone: 'Europe/Paris', inputs: { d: '1.2 cm' } })
  expect(made).toMatchObject({
    name: 'rods-double',
    in_words: 'At 07:00',
    state: 'idle',
    pinned_version: null,
  })
  expect(made.next_times.slice(0, 2)).toEqual(['2025-01-01T06:00:00.000Z', '2025-01-02T06:00:00.000Z'])
  expect(await tickThrough(made.id, '2025-01-01T05:59:59Z')).toEqual([])
  expect(await tickThrough(made.id, '2025-01-01T06:00Z', '2025-01-01T06:00:05Z')).toEqual([
    '01-01T06:00 schedule completed',
  ])
  crib.setClock('2025-01-01T05:00Z')
  await crib.api.post(`/schedules/${made.id}/pause`)
  await crib.api.post(`/schedules/${made.id}/resume`)
  expect(await tickThrough(made.id, '2025-01-01T06:00Z')).toHaveLength(1)
  const { last_run } = await getSchedule(crib.api, 'rods-double')
  expect((await crib.api.get(`/jobs/${last_run.job_id}/result`)).result).toEqual({ twice: 24 })
  expect((await add(undefined)).name).toBe('rods-double-2')
})

test('two processes that see the same time fire it once', async () => {
  await add('shared')
  const other = await openWithClock(home)
  const [seen] = await other.store.schedules.due('2025-01-01T06:00:00.000Z')
  await tickThrough('shared', '2025-01-01T06:00Z')
  const late = other.scheduler.newFiring(seen, 'catch_up', Date.parse('2025-01-01T06:01Z'))
  expect(await other.store.firings.claim(seen, '2025-01-01T07:00:00.000Z', [late], 6)).toBeNull()
  await other.tickAt('2025-01-01T06:00:01Z')
  await other.close()
  expect(await historyOf(crib.api, 'shared')).toHaveLength(1)
})

test('a year asleep gives one line, and one run or none', async () => {
  await add('eager')
  await add('calm', { if_missed: 'skip' })
  expect(await tickThrough('eager', '2026-01-01T05:30Z')).toEqual([
    '01-01T07:00 schedule missed',
    '01-01T06:00 catch_up completed',
  ])
  const [missed, ...others] = await historyOf(crib.api, 'calm')
  expect([missed.status, others]).toEqual(['missed', []])
  expect(missed.error).toContain('from Wed 1 Jan 2025, 06:00 until Thu 1 Jan 2026, 05:30')
  expect((await getSchedule(crib.api, 'calm')).next_times[0]).toBe('2026-01-01T06:00:00.000Z')
})

test('02:30 in Paris runs at 03:00 when it does not exist, and once when it comes twice', async () => {
  const timing = { cron: '30 2 * * *', time_zone: 'Europe/Paris' }
  await add('spring', timing, '2025-03-29T12:00Z')
  expect(await tickThrough('spring', '2025-03-30T00:30Z', '2025-03-30T01:00Z', '2025-03-30T01:30Z')).toEqual([
    '03-30T01:00 schedule completed',
  ])
  await add('autumn', timing, '2025-10-25T12:00Z')
  expect(await tickThrough('autumn', '2025-10-26T00:30Z', '2025-10-26T01:00Z', '2025-10-26T01:30Z')).toEqual([
    '10-26T00:30 schedule completed',
  ])
})

test('a time is skipped while the last run goes on, and the history keeps that run however long it grows', async () => {
  await add('slow', { function: 'linger', inputs: {} })
  for (let hour = 6; hour < 15; hour++) await crib.tickAt(`2025-01-01T${String(hour).padStart(2, '0')}:00Z`)
  await crib.scheduler.firings.idle()
  const firings = await historyOf(crib.api, 'slow')
  expect(firings.map(({ status }) => status)).toEqual(['running', ...Array(6).fill('skipped')])
  expect(await refusalOf(crib.api.post('/schedules/slow/run'))).toMatchObject({ status: 409 })
  await crib.api.post(`/jobs/${firings[0].job_id}/cancel`)
  expect(await getSchedule(crib.api, 'slow')).toMatchObject({
    state: 'idle',
    last_run: { status: 'cancelled' },
  })
  await crib.tickAt('2025-01-01T15:00Z')
  const jobId = await eventually(async () => (await getSchedule(crib.api, 'slow')).last_run.job_id)
  expect(jobId).not.toBe(firings[0].job_id)
  await crib.api.post(`/jobs/${jobId}/cancel`)
})

test('a paused schedule misses nothing, and still runs by hand', async () => {
  await add('rest')
  expect(await crib.api.post('/schedules/rest/pause')).toMatchObject({ state: 'disabled', next_times: [] })
  expect(await tickThrough('rest', '2025-01-01T09:00Z')).toEqual([])
  expect(await crib.api.post('/schedules/rest/run?wait=60')).toMatchObject({
    status: 'completed',
    triggered_by: 'hand',
  })
  await crib.api.post('/schedules/rest/resume')
  expect((await tickThrough('rest', '2025-01-01T10:00Z')).slice(1)).toEqual([
    '01-01T10:00 schedule completed',
  ])
})

test('a name follows the newest version unless a bare number would change its unit; removal takes the schedules', async () => {
  await deploy(crib.api, rods('bars'))
  await add('bare', { package: 'bars' })
  await add('stated', { package: 'bars', inputs: { d: '12 mm' } })
  await add('pinned', { package: 'bars@1.0.0' })
  await deploy(crib.api, rods('bars', '2.0.0', { type: 'Length', unit: 'm' }))
  const run = (name: string) => crib.api.post(`/schedules/${name}/run?wait=60`)
  expect(await run('bare')).toMatchObject({
    status: 'failed',
    job_id: null,
    error: expect.stringContaining('d had mm, and now has m.'),
  })
  expect(await getJob(crib.api, (await run('stated')).job_id)).toMatchObject({
    version: '2.0.0',
    inputs: { d: 0.012 },
  })
  expect(await getJob(crib.api, (await run('pinned')).job_id)).toMatchObject({
    version: '1.0.0',
    inputs: { d: 12 },
  })
  await deploy(crib.api, rods('bars', '3.0.0', { type: 'Force' }))
  expect((await run('stated')).error).toContain('The inputs no longer fit. d needs a Force')
  await crib.api.json('DELETE', '/packages/bars')
  expect((await crib.api.get('/schedules')).schedules).toEqual([])
})

test('a workflow runs on a schedule, which goes when the workflow does', async () => {
  const yaml =
    'workflow: pull\ninputs: { d: Length }\nnodes: { rod: { function: rods/double, with: { d: inputs.d } } }'
  await crib.api.post('/workflow-files/import', { body: { yaml } })
  expect(
    (await refusalOf(add('pull', { workflow: 'pull', inputs: {} }))).detail.missing_required_inputs,
  ).toEqual(['d'])
  await add(undefined, { workflow: 'pull', inputs: { d: '5 mm' } })
  expect(await tickThrough('pull', '2025-01-01T06:00Z')).toEqual(['01-01T06:00 schedule completed'])
  const [{ run_id }] = await historyOf(crib.api, 'pull')
  expect((await crib.api.get(`/workflow-runs/${run_id}`)).node_states.rod.outputs).toEqual({ twice: 10 })
  await crib.api.json('DELETE', '/workflows/pull')
  expect((await refusalOf(getSchedule(crib.api, 'pull'))).status).toBe(404)
})

test('an uploaded file is given to every run', async () => {
  const body = new FormData()
  body.set('var_name', 'notes')
  body.set('file', new File(['seven!!'], 'notes.txt'))
  const { upload_id } = await crib.api.post('/packages/rods/functions/count/uploads', { body })
  await add('reader', { function: 'count', inputs: {}, file_inputs: { notes: upload_id } })
  await tickThrough('reader', '2025-01-01T06:00Z', '2025-01-01T07:00Z')
  const results = (await historyOf(crib.api, 'reader')).map(({ job_id }) =>
    crib.api.get(`/jobs/${job_id}/result`),
  )
  expect((await Promise.all(results)).map(({ result }) => result)).toEqual([{ result: 7 }, { result: 7 }])
})

test('a bad schedule is refused with all its problems', async () => {
  const bad = await refusalOf(add('My run', { cron: '25:00', time_zone: 'Paris', inputs: { d: '3 kg' } }))
  expect([bad.status, ...bad.detail.problems.map(({ path }) => path)]).toEqual([
    422,
    'name',
    'cron',
    'time_zone',
    'd',
  ])
  expect((await refusalOf(add('both', { workflow: 'a', package: 'rods' }))).message).toContain(
    'Say what to run',
  )
  await add('nightly')
  expect((await refusalOf(add('nightly'))).status).toBe(409)
  expect((await refusalOf(getSchedule(crib.api, 'nighty'))).message).toContain('"nightly"')
})
