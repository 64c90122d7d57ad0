import { deepStrictEqual as same } from 'node:assert'
import type { JobStreamEvent, JobView, Upload } from '../../src/api/schemas/jobs'
import type { SweepRows, SweepView } from '../../src/api/schemas/sweeps'
import type { RunView } from '../../src/api/schemas/workflows'
import type { ApiClient } from '../../src/client/api-client'
import { call, getJob, logOf, submit } from '../../tests/support/packages'
import { isStressOf } from '../support/bolt'

/** One thing that a client does. `x` is new each time. It rejects when a result is wrong. */
export interface Act {
  /** How often it comes in each round. */
  times: number
  /** The jobs that it makes, if not one. */
  jobs?: number
  run(api: ApiClient, x: number): Promise<void>
}

const SWEEP_ROWS = 100

export const CHAIN = {
  workflow: 'soak',
  inputs: { x: 'Integer' },
  nodes: {
    first: { function: 'soak/forked', with: { x: 'inputs.x' } },
    second: { function: 'soak/reused', with: { x: 'first.x' } },
    last: { function: 'soak/forked', with: { x: 'second.x' } },
  },
}

async function counted(api: ApiClient, target: string, x: number): Promise<string> {
  const { job_id, result, error } = await call(api, target, { x })
  same(error ?? result, { x: x + 1 })
  return job_id
}

async function failed(api: ApiClient, name: string, x: number, type: string, words: string): Promise<void> {
  const { error, error_detail } = await call(api, `soak/${name}`, { x })
  same([error_detail?.type, error?.includes(words) || error], [type, true])
}

/** Opens a job's events, and drops the connection once the job has printed. */
async function abandonEvents(api: ApiClient, id: string): Promise<void> {
  const dropped = new AbortController()
  for await (const { event } of api.events<JobStreamEvent>(`/jobs/${id}/events`, { signal: dropped.signal }))
    if (event === 'log') return dropped.abort()
  throw new Error(`The job ${id} ended before it had printed.`)
}

async function swept(api: ApiClient, name: string, x: number): Promise<void> {
  const vary = [{ input: 'x', range: `${x}..${x + SWEEP_ROWS - 1}:${SWEEP_ROWS}` }]
  const body = { target: { package: 'soak', function: name }, vary }
  const { id } = await api.post<SweepView>('/sweeps', { query: { wait: 100 }, body })
  const query = { sort: 'output:x', limit: SWEEP_ROWS }
  const { rows } = await api.get<SweepRows>(`/sweeps/${id}/rows`, { query })
  same(
    rows.map(({ cells }) => cells),
    Array.from({ length: SWEEP_ROWS }, (_, row) => [x + row, x + row + 1]),
  )
}

export const MIX = {
  reused: { times: 700, run: async (api, x) => void (await counted(api, 'soak/reused', x)) },
  forked: { times: 400, run: async (api, x) => void (await counted(api, 'soak/forked', x)) },
  failure: { times: 80, run: (api, x) => failed(api, 'fails', x, 'ValueError', `${x} is refused`) },
  crash: { times: 10, run: (api, x) => failed(api, 'crashes', x, 'Crash', `code ${1 + (x % 100)}`) },
  'crash with reuse': {
    times: 1,
    run: (api, x) => failed(api, 'crashes_reused', x, 'Crash', `code ${1 + (x % 100)}`),
  },
  timeout: { times: 1, run: (api, x) => failed(api, 'overruns', x, 'Timeout', 'after 1 s') },
  'cancel, after five abandoned streams': {
    times: 3,
    async run(api, x) {
      const id = await submit(api, 'soak/lingers', { x })
      await Promise.all(Array.from({ length: 5 }, () => abandonEvents(api, id)))
      same((await api.post<JobView>(`/jobs/${id}/cancel`)).status, 'cancelled')
    },
  },
  'log and progress': {
    times: 50,
    async run(api, x) {
      const id = await counted(api, 'soak/talks', x)
      same((await logOf(api, id)).trim().split('\n').sort(), [`error ${x}`, `out ${x}`])
      same((await getJob(api, id)).progress?.step, x)
    },
  },
  'upload and file output': {
    times: 25,
    async run(api, x) {
      const body = new FormData()
      body.set('file', new Blob([`case ${x}`]), 'case.txt')
      body.set('var_name', 'text')
      const { upload_id } = await api.post<Upload>('/packages/soak/functions/shouts/uploads', { body })
      const { job_id } = await call(api, 'soak/shouts', {}, { text: upload_id })
      same(await (await api.send('GET', `/jobs/${job_id}/files/outputs/loud`)).text(), `CASE ${x}`)
    },
  },
  'Pixie tool': {
    times: 100,
    async run(api, force) {
      const { result, error } = await call(api, 'bench-tool/run', { diameter: 0.01, pitch: 0.0015, force })
      same(error ?? isStressOf(force, result?.stress), true)
    },
  },
  container: {
    times: 20,
    async run(api, x) {
      const { result, error } = await call(api, 'soak-image/echoes', { x })
      same(error ?? result, { x })
    },
  },
  'workflow run': {
    times: 70,
    jobs: 3,
    async run(api, x) {
      const run = await api.post<RunView>('/workflows/soak/runs?wait=100', { body: { inputs: { x } } })
      same(run.error_message ?? run.terminal_outputs, { last: { x: x + 3 } })
    },
  },
  'sweep, forked': { times: 1, jobs: SWEEP_ROWS, run: (api, x) => swept(api, 'forked', x) },
  'sweep, reused': { times: 3, jobs: SWEEP_ROWS, run: (api, x) => swept(api, 'reused', x) },
} satisfies Record<string, Act>
