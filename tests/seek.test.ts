import { afterAll, beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import type { JobList } from '../src/api/schemas/jobs'
import type { SeekView } from '../src/api/schemas/seeks'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { deploy, getJob, pythonPackage, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { getRun, save } from './support/workflows'

const CODE = `
import math, time

def stress(diameter, force):
    return {"stress": force / (math.pi / 4 * diameter**2)}

def pin(bolt, force):
    return {"check": {"holds": force / (bolt["count"] * math.pi / 4 * bolt["d"] ** 2) <= 200e6}}

def root(x: float):
    return {"y": math.sqrt(x - 3)}

def poles(x: float):
    return {"y": 1 / math.sin(x)}

def paced(x: float):
    time.sleep(0.05)
    return {"y": x * x}

def slow(x: float):
    time.sleep(600 if x > 0 else 0)
    return {"y": x}
`
const functions = {
  stress: {
    inputs: { diameter: { type: 'Length' }, force: { type: 'Force' } },
    outputs: { stress: { type: 'Stress' } },
  },
  pin: {
    inputs: { bolt: { type: '{d: Length, count: Integer}' }, force: { type: 'Force' } },
    outputs: { check: { type: '{holds: Boolean}' } },
  },
}
/** In mm: 20 kN on a round bar at 200 MPa. */
const DIAMETER = Math.sqrt((4 * 20_000) / (Math.PI * 200))

let server: TestServer
beforeAll(async () => {
  server = await startTestServer({ env: { TOOLCRIB_MAX_SEEK_RUNS: '100' } })
  await deploy(server.api, pythonPackage('rods', CODE, { functions }))
})
afterAll(() => server.stop())

function seek(fn: string, input: string, range: string, goal: string, more = {}, wait = 100) {
  const body = { target: { package: 'rods', function: fn }, vary: { input, range }, goal, ...more }
  return server.api.post<SeekView>('/seeks', { query: { wait }, body })
}
const cli = (...args: string[]) => runCli(['seek', ...args], { home: server.home })

test('the smallest diameter with stress under 200 MPa is that of the closed form, and its job shows it', async () => {
  const question = ['--vary', 'diameter=8 mm..24 mm', '--goal', 'stress < 200 MPa']
  const { code, stdout } = await cli('rods', 'stress', 'force=20 kN', ...question, '--json')
  const { id, answer, trials }: SeekView = JSON.parse(stdout)
  expect(code).toBe(0)
  expect(answer?.position).toBeGreaterThan(DIAMETER)
  expect(answer?.position).toBeCloseTo(DIAMETER, 4)
  const job = await getJob(server.api, `${answer?.job_id}`)
  expect(job.given_inputs).toEqual({ force: '20 kN', diameter: `${answer?.position} mm` })
  expect(job.parent_id).toBe(id)
  const children = await server.api.get<JobList>('/jobs', { query: { parent_id: id } })
  expect(children.total).toBe(trials.length)
  expect(await server.api.get('/history')).toMatchObject({ total: 1 })
})

test('a list of sizes, and a range with no answer, from the command line', async () => {
  const bolts = join(import.meta.dir, '../examples/bolted-joint')
  const sizes = 'diameter=16 mm, 8 mm, 10 mm, 12 mm, 14 mm'
  // ISO 898-1 gives M12 84.3 mm² and M14 115 mm², and 100 mm² are needed.
  const listed = await cli(bolts, 'tension', 'force=20 kN', '--vary', sizes, '--goal', 'stress<200 MPa')
  expect(listed.stdout).toMatch(
    /^diameter = 14 mm gives stress = 173\.\d+ MPa\. It is the smallest value that meets/,
  )
  const none = await cli(
    'rods',
    'stress',
    'force=20 kN',
    '--vary',
    'diameter=4..10 mm:4',
    '--goal',
    'stress<200 MPa',
  )
  expect(none.code).toBe(1)
  expect(none.stdout).toContain('The closest is diameter = 10 mm, with stress = 254.648 MPa.')
})

test('a whole-number field of a struct, for a yes-or-no field of another', async () => {
  const inputs = { bolt: { d: '5 mm' }, force: '20 kN' }
  const { answer } = await seek('pin', 'bolt.count', '1..8', 'check.holds', { inputs })
  expect(answer?.input).toBe(Math.ceil((DIAMETER / 5) ** 2))
})

test('a workflow, for the largest force that gives a stress', async () => {
  const nodes = {
    rod: { function: 'rods/stress', with: { force: 'inputs.load' }, constants: { diameter: '10 mm' } },
  }
  await save(server.api, 'pull', nodes, { load: { type: 'Force' } })
  const more = { target: { workflow: 'pull' }, prefer: 'largest' }
  const { answer } = await seek('', 'load', '0..50 kN:3', 'rod.stress = 200 MPa +- 0.001', more)
  expect(answer?.position).toBeCloseTo(5 * Math.PI, 3)
  expect((await getRun(server.api, `${answer?.run_id}`)).given_inputs).toEqual({
    load: `${answer?.position} kN`,
  })
})

test('jobs that fail are reported, and the search goes on', async () => {
  const { status, answer, warnings } = await seek('root', 'x', '0..8:9', 'y = 1.5')
  expect([status, answer?.position]).toEqual(['completed', 5.25])
  expect(warnings[0]).toMatch(
    /^3 of \d+ runs gave no value, and may hide a better answer\. At x = 0: ValueError/,
  )
})

test('the runs are bounded, and a search that was cut short says so', async () => {
  const cut = await seek('poles', 'x', '1..20:10', 'y = 0')
  expect(cut).toMatchObject({ status: 'failed', outcome: 'unfinished', answer: null, total: 100 })
  expect(cut.error).toContain('TOOLCRIB_MAX_SEEK_RUNS')
  expect((await refusalOf(seek('poles', 'x', '1..20:101', 'y = 0'))).status).toBe(413)
})

test('a cancel stops the job under way, and the answer so far is not called the best', async () => {
  const { id } = await seek('slow', 'x', '0..1:2', 'y >= 0', { prefer: 'largest' }, 0)
  await eventually(
    async () => (await server.api.get<JobList>('/jobs', { query: { parent_id: id } })).total > 0,
  )
  await server.api.post(`/sweeps/${id}/cancel`)
  const ended = await server.api.get<SeekView>(`/seeks/${id}`)
  expect(ended).toMatchObject({ status: 'cancelled', outcome: 'unfinished' })
  expect(ended.statement).toMatch(/did not finish|No value has been tried/)
})

test('a bad question is refused with all its problems', async () => {
  const { detail } = await refusalOf(seek('stress', 'diameter', '8..24 mm', 'stress < 2 kg'))
  expect(detail.problems.map(({ path }) => path)).toEqual(['goal', 'force'])
  const twice = await cli(
    'rods',
    'stress',
    '--vary',
    'force=1..2',
    '--goal',
    'stress<1',
    '--goal',
    'stress>0',
  )
  expect([twice.code, twice.stderr]).toEqual([2, expect.stringContaining('give --goal once')])
})

test('a search goes on after the server was killed', async () => {
  const { id } = await seek('paced', 'x', '1..2:2', 'y >= 2', {}, 0)
  await eventually(async () => (await server.api.get<SeekView>(`/seeks/${id}`)).trials.length > 3)
  await server.kill()
  server = await startTestServer({ home: server.home })
  const { outcome, answer } = await server.api.get<SeekView>(`/seeks/${id}?wait=100`)
  expect(outcome).toBe('found')
  expect(answer?.position).toBeCloseTo(Math.SQRT2, 5)
})
