import { afterAll, describe, expect, test } from 'bun:test'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gated, openGate } from './cluster.test-support'
import { runCli, startCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { call, deploy, endOf, pythonPackage, submit } from './support/packages'
import { POSTGRES_PASSWORD, startPostgres } from './support/postgres'
import { startTestServer } from './support/server'
import { clientWith } from './support/team'
import { sweep } from './sweeps.test-support'

const METRICS_TOKEN = 'for-prometheus-and-for-nobody-else'
const PYTHON = join(import.meta.dir, '../.cache/python-tools/bin/python')
const PARSE = `
import json, sys
from prometheus_client.parser import text_string_to_metric_families as parse
print(json.dumps([[s.name, s.labels, s.value] for family in parse(sys.stdin.read()) for s in family.samples]))`

const sums = pythonPackage(
  'sums',
  'def twice(x: int):\n    return {"y": 2 * x}\n\ndef fails(word: str):\n    raise ValueError(word)',
)

const ask = (url: string, token?: string) =>
  fetch(url, { headers: token ? { Authorization: `Bearer ${token}` } : {} })

/** Reads them with Prometheus' own parser. `sum` is undefined when no sample has the name and labels. */
async function scrape(url: string, token?: string) {
  const reply = await ask(url, token)
  expect([reply.status, reply.headers.get('content-type')]).toEqual([
    200,
    expect.stringContaining('version=0.0.4'),
  ])
  const text = await reply.text()
  const samples = await Bun.$`${PYTHON} -c ${PARSE} < ${Buffer.from(text)}`.json()
  function sum(name: string, labels = {}) {
    const found = samples.filter((sample) => sample[0] === name && Bun.deepMatch(labels, sample[1]))
    return found.length > 0 ? found.reduce((total, sample) => total + sample[2], 0) : undefined
  }
  return { text, sum }
}

/** Throws unless each whole line is JSON. */
const eventsIn = (output: string) =>
  output
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))

async function startLogged(args: string[], env: Record<string, string>) {
  const home = temporaryFolder()
  const running = startCli(args, { home, env: { ...env, TOOLCRIB_LOG: 'json' } })
  const event = (fields: object) =>
    eventually(() => eventsIn(running.seen.stdout).find((line) => Bun.deepMatch(fields, line)))
  return { ...running, home, event, started: await event({ event: 'started' }) }
}

test("a laptop's server counts from its first scrape, by pattern, and prints what it always did", async () => {
  const server = await startTestServer({ env: { TOOLCRIB_CONCURRENCY: '1' } })
  await using _ = { [Symbol.asyncDispose]: async () => void (await server.stop()) }
  const { api, url } = server
  using gate = await openGate()
  await Promise.all([deploy(api, sums), deploy(api, gated)])
  expect((await scrape(`${url}/metrics`)).sum('toolcrib_http_requests_total')).toBeUndefined()

  await call(api, 'sums/fails', { word: 'private' })
  await sweep(api, '', {
    target: { package: 'sums', function: 'twice' },
    vary: [{ input: 'x', range: '[1, 2, 3]' }],
  })
  const ids = []
  for (const x of [1, 2, 3]) ids.push(await submit(api, 'gated/held', { port: gate.port, x }))
  const first = await gate.call(0)
  const busy = await scrape(`${url}/metrics`)
  expect([busy.sum('toolcrib_jobs_running'), busy.sum('toolcrib_jobs_waiting')]).toEqual([1, 2])
  expect(busy.sum('toolcrib_oldest_waiting_job_seconds')).toBeGreaterThan(0)
  await api.post(`/jobs/${ids[2]}/cancel`)
  first.give(1)
  ;(await gate.call(1)).give(2)
  await endOf(api, ids[1])
  for (const path of ['/api/jobs/private', '/api/private', '/private']) await fetch(url + path)
  await fetch(`${url}/api/health`, { method: 'PURGE' })

  const { sum, text } = await scrape(`${url}/metrics`)
  const ended = ['completed', 'failed', 'cancelled'].map((status) =>
    sum('toolcrib_jobs_ended_total', { status }),
  )
  expect(ended).toEqual([5, 1, 1])
  expect(sum('toolcrib_job_duration_seconds_bucket', { le: '+Inf' })).toBe(6)
  const { jobs } = await api.get('/jobs?package=gated')
  const waits = jobs.map((job) =>
    job.started_at ? Date.parse(job.started_at) - Date.parse(job.created_at) : 0,
  )
  expect(sum('toolcrib_job_wait_seconds_sum')).toBeGreaterThanOrEqual(Math.max(...waits) / 1000)
  expect(sum('toolcrib_jobs_waiting') ?? 0).toBe(0)
  const requests = (labels: object) => sum('toolcrib_http_requests_total', labels)
  expect(requests({ method: 'POST', route: '/api/packages/{pkg}/functions/{fn}/execute' })).toBe(4)
  expect(requests({ route: '/api/jobs/{id}', status: '404' })).toBe(1)
  expect([
    requests({ route: 'none' }),
    requests({ route: 'dashboard' }),
    requests({ method: 'other' }),
  ]).toEqual([2, 1, 1])
  expect(text).not.toMatch(/private|sums|gated|PURGE/)
  expect(sum('process_resident_memory_bytes')).toBeGreaterThan(10e6)
  expect(server.output()).toBe(`Toolcrib is ready at ${url}\n`)
})

describe("a team's server and its worker", async () => {
  const postgres = await startPostgres()
  const env = {
    TOOLCRIB_DATABASE_URL: await postgres.freshDatabase(),
    TOOLCRIB_BLOBS: temporaryFolder(),
    TOOLCRIB_METRICS_TOKEN: METRICS_TOKEN,
    // Or the server would still take the jobs of services.
    TOOLCRIB_DATA_HOME: 'never',
  }
  const [server, worker] = await Promise.all([
    startLogged(['serve', '--team', '--no-work', '--no-examples', '--port', '0'], env),
    startLogged(['worker', '--concurrency', '3', '--metrics-port', '0'], env),
  ])
  afterAll(async () => {
    for (const { child } of [server, worker]) child.kill('SIGKILL')
    await postgres.close()
  })
  const { url } = server.started
  const [ofServer, ofWorker] = [`${url}/metrics`, worker.started.metrics_url]
  const linkFile = join(server.home, 'setup-link')

  async function welcome(link: string, username?: string) {
    const body = { secret: link.trim().split('#')[1], username, password: 'four plain words here' }
    const signedIn = await clientWith(url, {}).send('POST', '/auth/welcome', { body })
    const browser = clientWith(url, { Cookie: signedIn.headers.get('set-cookie')?.split(';')[0] })
    const { token } = await browser.post('/tokens', { body: { label: 'test' } })
    return { token, api: clientWith(url, { Authorization: `Bearer ${token}` }) }
  }
  const admin = await welcome(readFileSync(linkFile, 'utf8'), 'ada')

  test('the link that makes the administrator is in a private file, which the log names', async () => {
    expect((await server.event({ event: 'notice' })).message).toContain(linkFile)
    expect(statSync(linkFile).mode & 0o777).toBe(0o600)
  })

  test('metrics are for their token and for administrators, and the token opens nothing else', async () => {
    const user = await welcome((await admin.api.post('/users', { body: { username: 'bob' } })).password_link)
    const tokens = [undefined, 'wrong', user.token, admin.token, METRICS_TOKEN]
    const statuses = (where: string) =>
      Promise.all(tokens.map(async (token) => (await ask(where, token)).status))
    expect(await statuses(ofServer)).toEqual([401, 401, 403, 200, 200])
    expect(await statuses(ofWorker)).toEqual([401, 401, 401, 401, 200])
    expect((await ask(`${url}/api/jobs`, METRICS_TOKEN)).status).toBe(401)
    expect((await ask(ofWorker.replace('metrics', 'health'))).status).toBe(200)
  })

  test('a job is counted and logged once, where it ran', async () => {
    await deploy(admin.api, sums)
    const { job_id } = await call(admin.api, 'sums/fails', { word: 'private' })
    await admin.api.get(`/jobs/${job_id}`, { query: { code: 'private' } })
    const end = await worker.event({ event: 'job.ended', job_id })
    expect(end).toMatchObject({
      level: 'warn',
      function: 'fails',
      user: 'ada',
      status: 'failed',
      error_type: 'ValueError',
    })
    expect(await server.event({ event: 'request', id: job_id })).toMatchObject({
      method: 'GET',
      route: '/api/jobs/{id}',
      status: 200,
      user: 'ada',
      address: '127.0.0.1',
    })
    const [front, back] = [await scrape(ofServer, METRICS_TOKEN), await scrape(ofWorker, METRICS_TOKEN)]
    expect(back.sum('toolcrib_jobs_ended_total', { kind: end.kind, status: 'failed' })).toBe(1)
    expect(back.sum('toolcrib_job_duration_seconds_sum')).toBe(end.duration_ms / 1000)
    expect(front.sum('toolcrib_jobs_ended_total')).toBeUndefined()
    expect(front.sum('toolcrib_processes', { role: 'worker' })).toBe(1)
    expect(front.sum('toolcrib_slots', { kind: end.kind })).toBe(3)
    expect([front, back].map(({ sum }) => sum('toolcrib_process_slots'))).toEqual([0, 3])
    expect(front.sum('toolcrib_database_up')).toBe(1)
  })

  test('while the database is away, metrics and the log say so', async () => {
    await postgres.stop()
    const { sum } = await scrape(ofServer, METRICS_TOKEN)
    expect([sum('toolcrib_database_up'), sum('toolcrib_processes')]).toEqual([0, undefined])
    await worker.event({ level: 'error', event: 'fault' })
    expect((await scrape(ofWorker, METRICS_TOKEN)).sum('toolcrib_faults_total')).toBeGreaterThan(0)
    await postgres.start()
  })

  test('from start to stop, all output is events, and none has a secret', async () => {
    for (const { child } of [server, worker]) child.kill('SIGTERM')
    for (const { stdout, stderr } of await Promise.all([server.ended, worker.ended])) {
      expect(stderr).toBe('')
      const events = eventsIn(stdout)
      expect(events.map(({ event }) => event).filter((name) => /^st/.test(name))).toEqual([
        'started',
        'stopping',
        'stopped',
      ])
      for (const { time } of events) expect(new Date(time).toISOString()).toBe(time)
      for (const secret of ['tcrib_', 'four plain', 'private', METRICS_TOKEN, POSTGRES_PASSWORD, '[hidden]'])
        expect(stdout).not.toContain(secret)
    }
  })

  test('a start that is refused is an event too', async () => {
    // Not one of the spellings of loopback that need no token, and yet harmless if it were let through.
    const args = ['worker', '--log', 'json', '--metrics-port', '0', '--metrics-host', '127.1']
    const { code, stdout, stderr } = await runCli(args, { env: { ...env, TOOLCRIB_METRICS_TOKEN: '' } })
    expect([code, stderr]).toEqual([2, ''])
    expect(eventsIn(stdout)).toMatchObject([
      { level: 'error', event: 'failed', message: expect.stringContaining('Set TOOLCRIB_METRICS_TOKEN') },
    ])
  })
})
