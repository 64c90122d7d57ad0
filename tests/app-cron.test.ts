import { afterAll, afterEach, beforeAll, expect, test } from 'bun:test'
import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { bunApp, isAlive } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { deploy, pythonPackage, refusalOf } from './support/packages'
import { cronFile, getSchedule, historyOf, LINGER, openWithClock, settledHistory } from './support/schedules'
import { startTestServer } from './support/server'

let crib: Awaited<ReturnType<typeof openWithClock>>
const home = temporaryFolder()
beforeAll(async () => {
  crib = await openWithClock(home)
  crib.setClock('2025-01-01T05:58:30Z')
})
afterEach(() => expect(crib.faults).toEqual([]))
afterAll(() => crib.close())

const cronApp = (name: string, jobs: Record<string, string>) =>
  bunApp(name, {
    files: Object.fromEntries(Object.entries(jobs).map(([job, code]) => [`cron/${job}.ts`, code])),
  })

const jobsOf = async (app: string, { api } = crib) => (await api.get('/cron', { query: { app } })).schedules

function pidsOf(inHome: string, packageId: string) {
  const file = join(inHome, 'packages', packageId, 'data/pids')
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean).map(Number) : []
}

test('each bad file shows its cause, in the report too, and the good one still fires', async () => {
  const faults = {
    bare: ['export default () => {}', 'It exports no "schedule"'],
    exits: ['process.exit(0)', 'It ends its process while it loads'],
    idle: ['export const schedule = "hour"', 'It has no default function'],
    lost: ['import "./nowhere"', "It does not load: Cannot find module './nowhere'"],
    nil: [cronFile(null), 'The schedule of type null is unknown'],
    odd: [cronFile('fortnight'), 'The schedule "fortnight" is unknown'],
    seven: [cronFile(7), 'The schedule 7 is unknown'],
    syntax: ['\nexport const = 1', '(line 2)'],
  }
  const files = Object.fromEntries(Object.entries(faults).map(([job, [code]]) => [job, code]))
  const good = `setInterval(() => {}, 1000)\n${cronFile(5, 'console.log("tick")')}`
  const { validation_results } = await deploy(
    crib.api,
    cronApp('mixed', { ...files, good, 'good.test': 'throw 1' }),
  )
  const check = validation_results.checks.find(({ name }) => name === 'cron_jobs_load')
  expect(check.status).toBe('warn')
  const jobs = await jobsOf('mixed')
  expect(jobs).toHaveLength(9)
  for (const [job, [, cause]] of Object.entries(faults)) {
    const { state, error, next_times } = jobs.find(({ name }) => name === `mixed:${job}`)
    expect([state, error, next_times]).toEqual(['disabled', expect.stringContaining(cause), []])
    expect(check.details).toContain(`cron/${job}.ts: ${error}`)
  }
  expect((await refusalOf(crib.api.post('/run/mixed/odd'))).message).toContain('"fortnight" is unknown')
  await crib.tickAt('2025-01-01T06:00Z')
  expect(await settledHistory(crib.api, 'mixed:good')).toMatchObject([
    { status: 'completed', due_at: '2025-01-01T06:00:00.000Z', exit_code: 0, output: 'tick\n' },
  ])
  await crib.api.json('DELETE', '/packages/mixed')
})

test("a job has its app's folder and variables; its failure is recorded, masked and bounded", async () => {
  const jobs = {
    shows: cronFile(
      'noon',
      'console.log(JSON.stringify([process.cwd(), process.env.COLOUR, process.env.TOKEN]))',
    ),
    throws: cronFile('noon', 'throw new Error("refused " + process.env.TOKEN)'),
    exits: cronFile('noon', 'process.exit(3)'),
    floods: cronFile('noon', 'for (let n = 1; n <= 50_000; n++) console.log("line " + n)'),
  }
  await deploy(crib.api, cronApp('desk', jobs))
  await crib.api.post('/apps/desk/env', { body: { key: 'COLOUR', value: 'teal' } })
  await crib.api.json('PUT', '/packages/desk/secrets/TOKEN', { body: { value: 'made-up-token' } })
  const run = (job: string) => crib.api.post(`/run/desk/${job}?wait=60`)
  const [folder, ...variables] = JSON.parse((await run('shows')).output)
  expect([existsSync(join(folder, 'cron/shows.ts')), folder.startsWith(realpathSync(home))]).toEqual([
    true,
    true,
  ])
  expect(variables).toEqual(['teal', '***'])
  const thrown = await run('throws')
  expect(thrown).toMatchObject({ status: 'failed', exit_code: 1, error: 'refused ***' })
  expect(thrown.output).toContain('cron/throws.ts:3')
  expect(thrown.output).not.toContain('made-up-token')
  expect(await run('exits')).toMatchObject({
    status: 'failed',
    exit_code: 3,
    error: 'It ended with exit code 3.',
  })
  const { output } = await run('floods')
  expect([output.length <= 65_536, output.endsWith('line 50000\n')]).toEqual([true, true])
  expect((await refusalOf(crib.api.json('DELETE', '/schedules/desk:shows'))).message).toContain(
    'cron/shows.ts',
  )

  await deploy(crib.api, cronApp('desk', { shows: cronFile('monday'), fresh: cronFile('hour') }))
  expect(await jobsOf('desk')).toMatchObject([
    { name: 'desk:fresh', last_run: null },
    { name: 'desk:shows', cron: '0 0 * * 1', last_run: { status: 'completed' } },
  ])
  await crib.api.json('DELETE', '/packages/desk')
})

test('a rescan sees a schedule that has changed in the same version', async () => {
  await deploy(
    crib.api,
    cronApp('tuned', { job: 'export const schedule = process.env.WHEN\nexport default () => {}' }),
  )
  expect((await getSchedule(crib.api, 'tuned:job')).state).toBe('disabled')
  await crib.api.post('/apps/tuned/env', { body: { key: 'WHEN', value: 'noon' } })
  await crib.scheduler.cronFiles.scanAll()
  expect(await getSchedule(crib.api, 'tuned:job')).toMatchObject({
    state: 'idle',
    cron: '0 12 * * *',
    error: null,
  })
})

test('a job that still runs is not started again, and ends when its app is removed', async () => {
  crib.setClock('2025-01-01T07:00:30Z')
  const { id } = (await deploy(crib.api, cronApp('slow', { job: cronFile(1, LINGER) }))).package
  await jobsOf('slow')
  await crib.tickAt('2025-01-01T07:01Z')
  const pid = await eventually(() => pidsOf(home, id)[0])
  await crib.tickAt('2025-01-01T07:02Z')
  expect((await historyOf(crib.api, 'slow:job')).map(({ status }) => status)).toEqual(['running', 'skipped'])
  await crib.api.json('DELETE', '/packages/slow')
  expect([isAlive(pid), await crib.store.schedules.ofApps(id)]).toEqual([false, []])
})

test('a file that never ends loading, or running, is stopped at its limit', async () => {
  const brief = await openWithClock(temporaryFolder(), { TOOLCRIB_MAX_CRON_LOAD_SECONDS: '1' })
  await deploy(brief.api, cronApp('stuck', { job: 'while (true) {}' }))
  expect((await jobsOf('stuck', brief))[0].error).toContain('TOOLCRIB_MAX_CRON_LOAD_SECONDS')
  await brief.close()
  const hasty = await openWithClock(temporaryFolder(), { TOOLCRIB_MAX_CRON_SECONDS: '1' })
  await deploy(hasty.api, cronApp('stuck', { job: cronFile('day', LINGER) }))
  expect(await hasty.api.post('/run/stuck/job?wait=60')).toMatchObject({
    status: 'timeout',
    error: expect.stringContaining('TOOLCRIB_MAX_CRON_SECONDS'),
  })
  await hasty.close()
})

test('a server fires what is due; after kill -9 its cron process is gone, and no time is fired again', async () => {
  const own = temporaryFolder()
  const past = await openWithClock(own)
  past.setClock('2020-06-01T00:00Z')
  await deploy(past.api, pythonPackage('rods', 'def double(d: float):\n    return 2 * d'))
  const body = { package: 'rods', function: 'double', cron: '0 0 29 2 *', inputs: { d: 4 } }
  await past.api.post('/schedules', { body })
  const { id } = (await deploy(past.api, cronApp('keep', { job: cronFile('week', LINGER) }))).package
  await past.close()

  const first = await startTestServer({ home: own })
  const caughtUp = (firings) => firings.filter(({ triggered_by }) => triggered_by === 'catch_up')
  try {
    await eventually(async () => caughtUp(await settledHistory(first.api, 'rods')).length > 0)
    await first.api.post('/run/keep/job')
    await eventually(() => pidsOf(own, id).length > 0)
  } finally {
    await first.kill()
  }
  await eventually(() => !isAlive(pidsOf(own, id)[0]))

  const second = await startTestServer({ home: own })
  try {
    expect(await getSchedule(second.api, 'keep:job')).toMatchObject({
      state: 'idle',
      is_firing: true,
      last_run: { status: 'interrupted' },
    })
    expect(caughtUp(await historyOf(second.api, 'rods'))).toMatchObject([{ status: 'completed' }])
    expect([(await second.api.get('/jobs')).total, pidsOf(own, id).length]).toEqual([1, 1])
  } finally {
    await second.stop()
  }
})

test('a time that a dead process had claimed is interrupted, and not fired again', async () => {
  crib.setClock('2025-01-02T07:00:30Z')
  const { id } = (await deploy(crib.api, cronApp('once', { job: cronFile(1, LINGER) }))).package
  await jobsOf('once')
  const dying = await openWithClock(home)
  const [due] = await dying.store.schedules.ofApps(id)
  const firing = dying.scheduler.newFiring(due, 'schedule', Date.parse(due.next_at))
  await dying.store.firings.claim(due, '2025-01-02T07:02:00.000Z', [firing], 10)
  await dying.close()
  await crib.tickAt('2025-01-02T07:01:05Z')
  expect(await historyOf(crib.api, 'once:job')).toMatchObject([
    { status: 'interrupted', due_at: '2025-01-02T07:01:00.000Z' },
  ])
})

test('the commands work with no server, and say that nothing fires', async () => {
  await deploy(crib.api, pythonPackage('rods', 'def double(d: float):\n    return 2 * d'))
  await deploy(
    crib.api,
    cronApp('notes', { backup: cronFile('day', 'console.log("saved"); throw new Error("disk full")') }),
  )
  const cli = (...args: string[]) => runCli(args, { home })
  const added = await cli(
    'schedule',
    'add',
    'rods',
    'd=4',
    '--cron',
    '30 6 * * MON-FRI',
    '--tz',
    'Europe/Paris',
  )
  expect(added.stdout).toContain('At 06:30, Monday through Friday (Europe/Paris)')
  expect(added.stderr).toContain('No server is running, and only a server fires schedules.')
  expect(await cli('schedule', 'run', 'rods')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('toolcrib show'),
  })
  expect((await cli('schedule', 'history', 'rods')).stdout).toMatch(/hand +completed .* job \S{36}/)
  expect((await cli('schedule', 'pause', 'rods')).stdout).toContain('rods (paused)')
  expect((await cli('schedule', 'list')).stdout).toMatch(/rods +rods\/double .* paused/)
  expect(JSON.parse((await cli('schedule', 'remove', 'rods', '--json')).stdout).name).toBe('rods')
  const failed = await cli('app', 'cron', 'run', 'notes:backup')
  expect(failed).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('saved'),
    stderr: expect.stringContaining('disk full'),
  })
  expect((await cli('app', 'cron', 'notes')).stdout).toMatch(/notes:backup +At 00:00 .* idle .* failed/)
})
