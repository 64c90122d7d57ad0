import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { cellsOf } from '../src/tables/openpyxl.test-support'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { call, deploy, getJob, logOf, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { scripted } from './support/services'
import { ON_POSTGRES } from './support/test-database'
import { getRun, jobsOf, save, step, steps, workflowFile } from './support/workflows'
import { barStress, getSweep, resultsOf, rowsOf, STUDY, sweep } from './sweeps.test-support'

let server: TestServer

beforeAll(async () => {
  server = await startTestServer({ env: { TOOLCRIB_CONCURRENCY: '2' } })
  await deploy(server.api, STUDY)
  await deploy(server.api, steps())
})

afterAll(async () => {
  expect((await server.stop()).stderr).not.toContain('fault')
})

const near = (value: number) => expect.closeTo(value, 3)
const over = (input: string, range: string) => ({ vary: [{ input, range }] })

describe('the command', () => {
  const cwd = temporaryFolder({
    'cases.csv': 'Lastfälle\n\nCase;D [mm];Force (kN);grade\n=A;12,5;-10;8.8\n007;x;1;\nC;20;1.250,5;\n',
    'notes.txt': 'a\nb\n',
    'next.yml': workflowFile('next', { add: step('add', { x: 'inputs.x' }) }, { x: { type: 'Integer' } }),
  })
  const cli = (...args: string[]) => runCli(args, { home: server.home, cwd })
  const text = (name: string) => readFileSync(join(cwd, name), 'utf8')

  test('writes every row of a table, with a bad one failing alone, and fetches them again', async () => {
    const ran = await cli(
      'sweep',
      'study',
      'stress',
      'factor=2',
      '--table',
      'cases.csv',
      '--out',
      'out.json',
      '--json',
    )
    expect(ran.code).toBe(1)
    expect(ran.stderr).toContain('Row 5, column "D [mm]": d needs a Length, but "x" is not a number.')
    const [first, second, third] = JSON.parse(text('out.json'))
    expect(first).toEqual({
      inputs: { d: 0.0125, force: -10_000, grade: '8.8', factor: 2 },
      status: 'completed',
      result: { stress: near(2 * barStress(12.5, -10)), label: '=8.8' },
      error: null,
      carried: { Case: '=A' },
    })
    expect(second).toMatchObject({ status: 'failed', result: null, error: expect.stringContaining('Row 5') })
    expect(third.result).toEqual({ stress: near(2 * barStress(20, 1250.5)), label: '=4.6' })

    const { id } = JSON.parse(ran.stdout)
    await cli('sweeps', 'show', id, '--out', 'out.xlsx')
    expect((await cellsOf(Bun.file(join(cwd, 'out.xlsx')))).slice(0, 2)).toEqual([
      ['Case', 'd [mm]', 'force [kN]', 'grade', 'factor', 'stress [Pa]', 'label', 'status', 'error'],
      ['=A', 12.5, -10, '8.8', 2, first.result.stress, '=8.8', 'completed', null],
    ])
    expect((await cli('sweeps')).stdout).toContain('2 of 3 rows completed, 1 failed')
  })

  test('makes a grid over the fields of a struct, with a file that all rows share', async () => {
    const ranges = ['--vary', 'bolt.d=500 mm..1 m:2', '--vary', 'bolt.length=2..4:2']
    expect(
      (await cli('sweep', 'study', 'bolt', 'notes=@notes.txt', ...ranges, '--out', 'out.csv')).code,
    ).toBe(0)
    expect(text('out.csv').split('\r\n')).toEqual([
      'bolt.d [mm],bolt.length [m],notes,volume,lines,status,error',
      '500,2,notes.txt,1,2,completed,',
      '500,4,notes.txt,2,2,completed,',
      '1000,2,notes.txt,2,2,completed,',
      '1000,4,notes.txt,4,2,completed,',
      '',
    ])
  })

  test('sweeps a workflow file', async () => {
    expect((await cli('sweep', 'next.yml', '--vary', 'x=1..2:2', '--out', 'next.json')).code).toBe(0)
    expect(JSON.parse(text('next.json')).map(({ result }) => Object.values(result))).toEqual([[2], [3]])
  })

  test.each([
    [['--table', 'cases.csv', '--out', 'cases.csv'], 'it is the table'],
    [['--vary', 'd=1..2:2', '--out', 'a.csv'], 'force is missing'],
    [['--vary', 'd=1..2:1001', '--vary', 'force=1..2:1000', '--out', 'a.csv'], 'TOOLCRIB_MAX_SWEEP_ROWS'],
  ])('refuses %j', async (args, message) => {
    expect(await cli('sweep', 'study', 'stress', ...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    })
  })
})

test('a preview shows the matches, the near misses and the bad rows', async () => {
  const target = { package: 'study', function: 'stress' }
  const text = 'd (mm)\tforce\tfactr\n8\t1\t2\n9\t\t2'
  const preview = (columns = []) =>
    server.api.post('/sweeps/preview', { body: { target, table: { text, columns } } })
  expect((await preview()).near_misses).toEqual([{ header: 'factr', input: 'factor' }])
  expect((await refusalOf(sweep(server.api, 'stress', { table: { text } }))).status).toBe(422)
  expect(await preview([{ header: 'factr', input: 'factor' }])).toMatchObject({
    total: 2,
    problems: [],
    defaulted: ['grade'],
    rows: [[8, 1, 2, null, null], expect.anything()],
    bad_rows: 1,
    bad_cells: [{ message: expect.stringContaining('Row 3, column "force": force is missing') }],
  })
})

test('each row is a job in a process of its own, with its log', async () => {
  const { api } = server
  const ended = await sweep(api, 'invert', over('x', '-2..2:5'))
  expect(ended).toMatchObject({ status: 'failed', completed: 4, failed: 1 })
  const { rows } = await rowsOf(api, ended.id)
  expect(rows.map(({ cells }) => cells)).toEqual([
    [-2, -0.5, 1],
    [-1, -1, 1],
    [0, null, null],
    [1, 1, 1],
    [2, 0.5, 1],
  ])
  expect(rows[2].error).toContain('ZeroDivisionError')
  expect(await logOf(api, rows[4].job_id)).toBe('inverting 2\n')
  expect(await api.post(`/sweeps/${ended.id}/resume?wait=100`)).toMatchObject({ completed: 4, failed: 1 })
  expect((await jobsOf(api, ended.id)).total).toBe(6)
})

test('a page sorts, plots and finds the worst case', async () => {
  const { api } = server
  const { id } = await sweep(api, 'hill', {
    vary: [...over('x', '0..29:30').vary, ...over('y', '0..19:20').vary],
  })
  const get = (part: string, query: object) => api.get(`/sweeps/${id}/${part}`, { query })
  const { min, max } = await get('extremes', { column: 'output:z' })
  expect([min.cells, max.cells, max.index]).toEqual([[29, 19, 100 - 22 ** 2 - 16 ** 2], [7, 3, 100], 143])
  expect(await getJob(api, max.job_id)).toMatchObject({
    status: 'completed',
    parent_id: id,
    result: { z: 100 },
  })
  const sorted = await rowsOf(api, id, { sort: 'output:z', order: 'desc', offset: 1, limit: 4 })
  expect(sorted.rows.map(({ index }) => index)).toEqual([123, 142, 144, 163])
  const { points, total } = await get('points', { x: 'input:x', y: 'output:z', shape: 'line', limit: 100 })
  expect([total, points.length]).toEqual([600, 60])
  expect(points).toContainEqual([7, 100, null, 143])
  expect((await get('heat-map', { x: 'input:x', y: 'input:y', z: 'output:z' })).cells).toContainEqual([
    7, 3, 100, 143,
  ])
  expect((await refusalOf(get('extremes', { column: 'z' }))).status).toBe(422)
})

// On PostgreSQL later rows may take the slots before the first have run.
test.skipIf(ON_POSTGRES)(
  'a plot of a sweep under way has the rows that have ended, and a sort has the others too',
  async () => {
    const { api } = server
    const text = ['x,seconds', ...Array.from({ length: 300 }, (_, x) => `${x},${x < 3 ? 0 : 50}`)].join('\n')
    const { id } = await sweep(api, 'nap', { table: { text } }, 0)
    await eventually(async () => (await getSweep(api, id)).completed === 3)
    const { points } = await api.get(`/sweeps/${id}/points`, { query: { x: 'input:x', y: 'output:twice' } })
    expect(points).toEqual([0, 1, 2].map((x) => [x, 2 * x, null, x]))
    const last = async (status?: string) =>
      (await rowsOf(api, id, { sort: 'input:x', order: 'desc', limit: 2, status })).rows.map(
        ({ index }) => index,
      )
    expect([await last('completed'), await last()]).toEqual([
      [2, 1],
      [299, 298],
    ])
    await api.post(`/sweeps/${id}/cancel`)
  },
)

// On PostgreSQL rows go through the queue, in no fixed order, and a job waits for the next free slot.
test.skipIf(ON_POSTGRES)(
  'a single job passes rows that fill every slot, and a cancel keeps what has ended',
  async () => {
    const { api } = server
    const text = 'x,seconds\n1,0\n2,50\n3,50\n4,0'
    const { id } = await sweep(api, 'nap', { table: { text } }, 0)
    // On a busy machine the first row is slow enough to be listed as running too.
    const isNapping = ({ status, given_inputs }) => status === 'running' && given_inputs.seconds > 0
    await eventually(async () => (await jobsOf(api, id)).jobs.filter(isNapping).length === 2)
    expect((await call(api, 'study/nap', { x: 4, seconds: 0 })).result).toEqual({ twice: 8 })
    expect((await refusalOf(api.send('DELETE', '/packages/study'))).status).toBe(409)
    expect(await api.post(`/sweeps/${id}/cancel`)).toMatchObject({
      status: 'cancelled',
      completed: 1,
      failed: 0,
    })
    expect((await resultsOf(api, id)).map(({ status }) => status)).toEqual([
      'completed',
      'pending',
      'pending',
      'pending',
    ])

    // A row whose own job is cancelled fails alone.
    await api.post(`/sweeps/${id}/resume`)
    await eventually(async () => {
      for (const job of (await jobsOf(api, id)).jobs)
        if (job.given_inputs.seconds > 0) await api.post(`/jobs/${job.id}/cancel`)
      return (await getSweep(api, id)).completed_at
    })
    expect((await resultsOf(api, id)).map(({ result }) => result)).toEqual([
      { twice: 2 },
      null,
      null,
      { twice: 8 },
    ])
  },
)

test.each([true, false])('a Pixie tool is swept too, with concurrent: %p', async (concurrent) => {
  const name = `tool-${concurrent}`
  await deploy(
    server.api,
    scripted(name, { inputs: { n: { type: 'number', default: 1 } }, manifest: { concurrent } }),
  )
  const inputs = { code: 'out["answer"] = body["inputs"]["n"] ** 2' }
  const { id } = await sweep(server.api, '', {
    target: { package: name, function: 'run' },
    inputs,
    ...over('n', '1..3:3'),
  })
  expect((await resultsOf(server.api, id)).map(({ result }) => result.answer)).toEqual([1, 4, 9])
})

test('each row of a workflow is a run, and a resumed one keeps its steps', async () => {
  const { api } = server
  await save(
    api,
    'chain',
    { add: step('add', { x: 'inputs.x' }), invert: step('invert', { x: 'add.x' }) },
    { x: { type: 'Integer' } },
  )
  const { id } = await sweep(api, '', { target: { workflow: 'chain' }, ...over('x', '-1..1:3') })
  const before = (await rowsOf(api, id)).rows
  expect(before.map(({ cells }) => cells)).toEqual([
    [-1, null],
    [0, 1],
    [1, 0.5],
  ])
  await api.post(`/sweeps/${id}/resume?wait=100`)
  const after = (await rowsOf(api, id)).rows
  expect((await getRun(api, after[0].run_id)).resumed_from).toBe(before[0].run_id)
  expect(after.slice(1)).toEqual(before.slice(1))
})
