import { afterAll, describe, expect, test } from 'bun:test'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { Cluster } from '../bench/support/cluster'
import { followJob } from '../src/engine/jobs/follow'
import { gated, openEngines, openGate, openLossyLine } from './cluster.test-support'
import { bunApp } from './support/apps'
import { runCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import {
  call,
  deploy,
  endOf,
  getJob,
  logOf,
  printed,
  pythonPackage,
  refusalOf,
  submit,
} from './support/packages'
import { historyOf, openWithClock } from './support/schedules'
import { endOfRun, save, start } from './support/workflows'
import { getSweep, resultsOf, sweep } from './sweeps.test-support'

const cluster = await Cluster.start()
afterAll(() => cluster[Symbol.asyncDispose]())

const SHORT_LEASE = { TOOLCRIB_LEASE_SECONDS: '4' }
const ONE_SLOT = { TOOLCRIB_CONCURRENCY: '1' }
const twice = pythonPackage('twice', 'def twice(x: int):\n    return {"y": 2 * x}')

const chainOf = (port: number) => ({
  first: { function: 'gated/held', constants: { port, x: 1 } },
  second: { function: 'gated/held', constants: { port }, with: { x: 'first.y' } },
})

const sweepOver = (api, port: number, range: string) =>
  sweep(
    api,
    '',
    { target: { package: 'gated', function: 'held' }, inputs: { port }, vary: [{ input: 'x', range }] },
    0,
  )

describe('across processes', () => {
  test('logs, ends and cancels reach another server, also after the database has restarted', async () => {
    await using engines = await openEngines(cluster)
    using gate = await openGate()
    const [a, b] = [await engines.front(), await engines.front()]
    await engines.open('worker')
    await deploy(a.api, gated)
    const id = await submit(a.api, 'gated/held', { port: gate.port, x: 1 })
    const first = await gate.call(0)
    const seen = []
    for await (const { event, data } of followJob(b.engine, id, new AbortController().signal)) {
      seen.push(event === 'end' ? data.outputs : data)
      if (seen.length === 1) first.print('hello')
      if (event === 'log') first.give(7)
    }
    expect(seen).toEqual([
      { status: 'running' },
      { kind: 'stdout', chunk: 'hello\n' },
      { status: 'completed' },
      { y: 7 },
    ])

    await cluster.postgres.restart()
    await eventually(() => getJob(a.api, id).catch(() => null))
    const other = await submit(a.api, 'gated/held', { port: gate.port, x: 2 })
    const second = await gate.call(1)
    await b.api.post(`/jobs/${other}/cancel`)
    await second.gone
    expect((await endOf(b.api, other)).status).toBe('cancelled')
  })

  test('a run and a sweep are cancelled through a server that does not drive them', async () => {
    await using engines = await openEngines(cluster)
    using gate = await openGate()
    const [a, b] = [await engines.front(), await engines.front()]
    await engines.open('worker', ONE_SLOT)
    await deploy(a.api, gated)
    await save(a.api, 'chain', chainOf(gate.port))
    const run = await start(a.api, 'chain')
    await gate.call(0)
    await b.api.post(`/workflow-runs/${run.id}/cancel`)
    expect((await endOfRun(b.api, run.id)).status).toBe('cancelled')
    const { id } = await sweepOver(a.api, gate.port, '1..50:50')
    await gate.call(1)
    await b.api.post(`/sweeps/${id}/cancel`)
    expect(await getSweep(b.api, id, 100)).toMatchObject({ status: 'cancelled', completed: 0 })
  })

  test('rows and items spread over all workers, and another server carries on what one leaves', async () => {
    await using engines = await openEngines(cluster, ONE_SLOT)
    using gate = await openGate()
    const a = await engines.front()
    for (const _ of [1, 2, 3]) await engines.open('worker')
    await eventually(() => a.engine.store.peers.slotsFor() === 3)
    await deploy(a.api, gated)
    const each = { function: 'gated/held', for_each: ['x'], constants: { port: gate.port, x: [1, 2, 3] } }
    await save(a.api, 'each', { each })
    const run = await start(a.api, 'each')
    await gate.call(2)
    const { id } = await sweepOver(a.api, gate.port, '4..6:3')
    const b = await engines.front()
    await a.close()
    for (const { x, give } of gate.calls) give(10 * x)
    await gate.call(5)
    for (const { x, give } of gate.calls.slice(3)) give(10 * x)
    expect((await endOfRun(b.api, run.id)).terminal_outputs).toEqual({ each: { y: [10, 20, 30] } })
    expect((await getSweep(b.api, id, 100)).status).toBe('completed')
    expect((await resultsOf(b.api, id)).map(({ result }) => result.y)).toEqual([40, 50, 60])
    expect(gate.calls).toHaveLength(6)
  })

  test('a lane runs its jobs one at a time and in order, and holds up no other', async () => {
    await using engines = await openEngines(cluster)
    using gate = await openGate()
    const { api, engine } = await engines.front()
    // Only services have lanes, and they take long to install.
    engine.jobs.worker.laneOf = async ({ inputs }) => (Number(inputs.x) < 10 ? 'small' : 'large')
    await deploy(api, gated)
    const ids = []
    for (const x of [1, 2, 3, 10]) ids.push(await submit(api, 'gated/held', { port: gate.port, x }))
    // Like a worker in the middle of fetching the first job. Another must not go past it to the second.
    await engine.store.database.transaction().execute(async (transaction) => {
      await sql`select from pgboss.job where id = ${ids[0]} for update`.execute(transaction)
      await engines.open('worker', ONE_SLOT)
      expect((await gate.call(0)).x).toBe(10)
    })
    await engines.open('worker')
    await gate.call(1)
    for (const { give } of gate.calls) give(0)
    for (const index of [2, 3]) (await gate.call(index)).give(0)
    const [one, two, three] = await Promise.all(ids.map((id) => endOf(api, id)))
    expect([two.started_at >= one.completed_at, three.started_at >= two.completed_at]).toEqual([true, true])
    expect(gate.calls.map(({ x }) => x)).toEqual([10, 1, 2, 3])
  })

  test('jobs that nobody takes say so, count against the limit of every server, and run when a worker comes', async () => {
    await using engines = await openEngines(cluster, { TOOLCRIB_MAX_WAITING_JOBS: '2' })
    const [a, b] = [await engines.front(), await engines.front()]
    await engines.open('worker', { TOOLCRIB_KINDS: 'container' })
    await deploy(a.api, twice)
    const ids = [await submit(a.api, 'twice/twice', { x: 1 }), await submit(a.api, 'twice/twice', { x: 2 })]
    expect((await refusalOf(submit(b.api, 'twice/twice', { x: 3 }))).message).toContain(
      'jobs that are waiting',
    )
    for (const id of ids) await printed(b.api, id, 'This job waits')
    expect(await logOf(b.api, ids[0])).toMatch(
      /^This job waits, as no running server or worker takes python-3\.(\d+) jobs\. Start "toolcrib worker" on a machine that has Python 3\.\1\.\n$/,
    )
    await engines.open('worker')
    for (const id of ids)
      expect(await endOf(b.api, id)).toMatchObject({ status: 'completed', progress: null })
  })

  test('a schedule fires once', async () => {
    await using engines = await openEngines(cluster)
    const all = []
    for (const _ of [1, 2, 3]) all.push(await openWithClock(temporaryFolder(), engines.variables))
    const [{ api, setClock }] = all
    await deploy(api, twice)
    setClock('2030-01-01T00:00:30Z')
    const body = {
      package: 'twice',
      function: 'twice',
      inputs: { x: 1 },
      cron: '* * * * *',
      name: 'often',
    }
    await api.post('/schedules', { body })
    await Promise.all(all.map(({ tickAt }) => tickAt('2030-01-01T00:01:00Z')))
    for (const { scheduler } of all) await scheduler.firings.idle()
    expect([(await historyOf(api, 'often')).length, (await api.get('/jobs')).total]).toEqual([1, 1])
    await Promise.all(all.map(({ close }) => close()))
  })

  test('apps and services stay with the home that has their data, which hears of deploys elsewhere', async () => {
    await using engines = await openEngines(cluster)
    const [first, second] = [await engines.open('server'), await engines.open('server')]
    for (const { engine } of [first, second]) await engine.apps.host('http://127.0.0.1:1')
    const { home } = first.engine.settings
    expect(await first.engine.jobs.kinds.taken()).toContain('service')
    expect(await second.engine.jobs.kinds.taken()).not.toContain('service')
    await deploy(second.api, bunApp('board'))
    await eventually(() => first.engine.apps.named('board')?.serving)
    expect(second.engine.apps.named('board')).toBeUndefined()
    expect(await second.api.get('/packages/board')).toMatchObject({ app: null, app_elsewhere: true })
    expect(await second.api.get('/status')).toMatchObject({ url: 'http://localhost', servers: 2 })
    expect((await refusalOf(second.api.get('/apps/board'))).message).toContain(home)
    const renaming = second.api.post('/packages/board/rename', { body: { name: 'plank' } })
    expect((await refusalOf(renaming)).message).toContain(home)
    await second.api.json('DELETE', '/packages/board')
    await eventually(() => !first.engine.apps.named('board'))

    const take = { TOOLCRIB_DATA_HOME: 'take' }
    await expect(engines.open('server', take)).rejects.toThrow(`${home}, is in use`)
    await first.close()
    expect(await (await engines.open('server', take)).engine.jobs.kinds.taken()).toContain('service')
  })

  test('a removal that the host misses, or hears of late, takes the old app and spares a new one of its name', async () => {
    await using engines = await openEngines(cluster, { TOOLCRIB_SECRET_KEY: 'k'.repeat(32) })
    const [{ engine: host }, other] = [await engines.front(), await engines.front()]
    const inHome = (...path: string[]) => existsSync(join(host.settings.home, ...path))
    // A host that neither looks around by itself nor hears any news.
    host.runtimes.app.hostUrl = 'http://127.0.0.1:1'
    host.store.peers.listener.close()
    await deploy(other.api, bunApp('board'))
    await other.engine.states.keeper.changeVariables('board', () => 'OLD=1')
    const old = await host.store.packages.appNamed('board')
    await host.apps.changed(old.id)
    await Bun.write(join(host.settings.home, 'apps/board/logs/old.log'), 'For the old owner')

    await other.api.json('DELETE', '/packages/board')
    expect(await other.engine.states.keeper.variablesOf('board')).toBe('')
    await other.engine.states.keeper.changeVariables('board', () => 'NEW=1')
    await deploy(other.api, bunApp('board', { says: 'new' }))
    const { hosted } = await host.apps.find('board')
    await hosted.settle('change')
    expect([inHome('packages', old.id), inHome('apps/board/logs/old.log')]).toEqual([false, false])

    await host.apps.removed(old)
    expect(await host.states.keeper.variablesOf('board')).toBe('NEW=1')
    expect([host.apps.named('board') === hosted, inHome('apps/board/current')]).toEqual([true, true])
  })

  test('a removal takes the code from a worker, and a command knows of the servers', async () => {
    await using engines = await openEngines(cluster)
    const { api } = await engines.front()
    const { engine } = await engines.open('worker')
    await deploy(api, twice)
    await call(api, 'twice/twice', { x: 1 })
    const command = await engines.open('command')
    expect(await command.api.get('/status')).toMatchObject({ url: null, servers: 1 })
    const body = { package: 'twice', function: 'twice', inputs: { x: 1 }, cron: '@yearly' }
    expect((await command.api.post('/schedules', { body })).is_firing).toBe(true)

    const laidOut = () => readdirSync(join(engine.settings.home, 'code'))
    expect(laidOut()).toHaveLength(1)
    await api.json('DELETE', '/packages/twice')
    await eventually(() => laidOut().length === 0)
  })

  test("a worker on the server's home runs a package that was removed and deployed again", async () => {
    await using engines = await openEngines(cluster)
    const { api, engine } = await engines.front()
    await engines.open('worker', { TOOLCRIB_HOME: engine.settings.home })
    const code = 'def read():\n    return {"text": open(__file__.replace("main.py", "note.txt")).read()}'
    for (let round = 0; round < 2; round++) {
      await deploy(api, pythonPackage('again', code, { files: { 'note.txt': 'here' } }))
      expect(await call(api, 'again/read')).toMatchObject({ result: { text: 'here' } })
      await api.json('DELETE', '/packages/again')
    }
  })

  test('a command runs its jobs itself until a worker takes their kind, and never those of others', async () => {
    await using engines = await openEngines(cluster)
    const server = await engines.front()
    await deploy(server.api, twice)
    const left = await submit(server.api, 'twice/twice', { x: 1 })
    const { api, engine } = await engines.open('command')
    const runnerOf = async (x: number) => {
      const { job_id, result } = await call(api, 'twice/twice', { x })
      expect(result).toEqual({ y: 2 * x })
      const query = engine.store.database.selectFrom('jobs').select('worker').where('id', '=', job_id)
      return (await query.executeTakeFirst()).worker
    }
    expect(await runnerOf(2)).toBe(engine.store.presence.id)
    expect((await getJob(api, left)).status).toBe('pending')
    const worker = await engines.open('worker')
    await eventually(() => engine.store.peers.slotsFor() > 0)
    expect(await runnerOf(3)).toBe(worker.engine.store.presence.id)
    expect((await engine.diagnose()).checks.at(-1).message).toStartWith('1 server and 1 worker run')
  })
})

describe('through faults', () => {
  test('a job that is put back while it is being cancelled ends, though nobody takes it', async () => {
    await using engines = await openEngines(cluster)
    const { api, engine } = await engines.front()
    const { jobs, presence } = engine.store
    await deploy(api, twice)
    const job = await jobs.claim(await jobs.get(await submit(api, 'twice/twice', { x: 1 })), presence.id)
    const requestCancel = jobs.requestCancel.bind(jobs)
    jobs.requestCancel = (id) => jobs.putBack(job).then(() => requestCancel(id))
    expect((await engine.jobs.cancel(job.id)).status).toBe('cancelled')
  })

  test('a retry that is answered from the cache is not found under the key of its first attempt', async () => {
    await using engines = await openEngines(cluster)
    const { api, engine } = await engines.front()
    const { jobs, jobCache, queue, presence } = engine.store
    await deploy(api, pythonPackage('kept', 'def one():\n    return {"y": 1}', { each: { cache: true } }))
    const [first, id] = [await submit(api, 'kept/one'), await submit(api, 'kept/one')]
    // As when its worker died between the cache's entry and the job's end.
    const attempt = await jobs.claim(await jobs.get(id), presence.id)
    await jobCache.add(attempt, 'with other secrets')
    await engines.open('worker', ONE_SLOT)
    await endOf(api, first)
    await jobs.putBack(attempt)
    await queue.resubmit(id)
    await endOf(api, id)
    expect((await jobs.get(id)).run.cachedFrom).toBe(first)
    expect(await jobCache.find('with other secrets')).toBeUndefined()
  })

  test('an outage longer than the lease kills nobody, and a result that is ready meanwhile is kept', async () => {
    await using engines = await openEngines(cluster, SHORT_LEASE)
    using gate = await openGate()
    const { api } = await engines.front()
    await engines.open('worker')
    await deploy(api, gated)
    await save(api, 'chain', chainOf(gate.port))
    const long = await submit(api, 'gated/held', { port: gate.port, x: 0 })
    const held = await gate.call(0)
    const run = await start(api, 'chain')
    const step = await gate.call(1)
    // As if the outage had lasted an hour.
    const ageing = `update cluster_state set ticked_at = ticked_at - 3600; update processes set seen_at = seen_at - 3600`
    await cluster.query(ageing, [], engines.variables.TOOLCRIB_DATABASE_URL)
    await cluster.postgres.stop('crash')
    step.print('keep this')
    step.give(5)
    await step.gone
    await cluster.postgres.start()
    const next = await gate.call(2)
    next.give(next.x + 1)
    const { terminal_outputs, node_states } = await endOfRun(api, run.id)
    expect(terminal_outputs).toEqual({ second: { y: 6 } })
    expect(await logOf(api, node_states.first.job_id)).toBe('keep this\n')
    expect((await getJob(api, node_states.first.job_id)).artifacts['kept.txt'].size).toBe(10)
    held.give(1)
    expect((await endOf(api, long)).status).toBe('completed')
    expect(gate.calls).toHaveLength(3)
  })

  test('a commit whose answer is lost counts once', async () => {
    await using engines = await openEngines(cluster, { TOOLCRIB_LEASE_SECONDS: '10' })
    using line = await openLossyLine(engines.variables.TOOLCRIB_DATABASE_URL)
    using gate = await openGate()
    const lossy = { TOOLCRIB_DATABASE_URL: line.url }
    const server = await engines.front(lossy)
    const worker = await engines.open('worker', lossy)
    const { api } = await engines.front()
    await deploy(api, gated)
    await save(api, 'chain', chainOf(gate.port))
    const statements = [
      ...[/insert into "workflow_runs"/, /insert into "jobs"/, /with claimed/, /insert into "job_logs"/],
      ...[/update "jobs" set "status"/, /update "workflow_runs" set "status"/, /insert into "sweep_results"/],
    ]
    for (const statement of statements) line.toLose.add(statement)
    const run = await start(server.api, 'chain')
    for (const index of [0, 1]) {
      const { x, print, give } = await gate.call(index)
      print('once')
      give(x + 1)
    }
    const { terminal_outputs, node_states } = await endOfRun(api, run.id)
    expect(terminal_outputs).toEqual({ second: { y: 3 } })
    expect(await logOf(api, node_states.first.job_id)).toBe('once\n')
    const { id } = await sweepOver(server.api, gate.port, '1..2:2')
    for (const index of [2, 3]) (await gate.call(index)).give(0)
    expect(await getSweep(api, id, 100)).toMatchObject({ status: 'completed', completed: 2, failed: 0 })
    expect([[...line.toLose], gate.calls.length]).toEqual([[], 4])
    await Promise.all([server.close(), worker.close()])
  })

  test('a worker that was thought dead changes nothing, stops its job, and works on', async () => {
    await using engines = await openEngines(cluster, SHORT_LEASE)
    using gate = await openGate()
    const { api } = await engines.front()
    await deploy(api, gated)
    const frozen = await cluster.add('worker', { variables: engines.variables })
    const ids = []
    for (const name of ['retried', 'held']) {
      ids.push(await submit(api, `gated/${name}`, { port: gate.port, x: 1 }))
      await gate.call(ids.length - 1)
    }
    const [finishing, lingering] = gate.calls
    frozen.signal('SIGSTOP')
    finishing.print('late')
    finishing.give(1)
    lingering.print('late')
    const other = await engines.open('worker')
    const retry = await gate.call(2)
    expect((await endOf(api, ids[1])).error_detail.type).toBe('Interrupted')
    frozen.signal('SIGCONT')
    await lingering.gone
    retry.give(2)
    expect(await endOf(api, ids[0])).toMatchObject({ status: 'completed', result: { y: 2 }, attempts: 2 })
    await other.close()

    const last = await submit(api, 'gated/held', { port: gate.port, x: 1 })
    const draining = await gate.call(3)
    for (const id of ids) expect(await logOf(api, id)).not.toContain('late')
    draining.give(3)
    expect((await endOf(api, last)).status).toBe('completed')
    frozen.signal('SIGTERM')
    expect(await frozen.exited).toBe(0)
  })
})

describe('toolcrib worker', () => {
  test('finishes its job on SIGTERM, and takes no other', async () => {
    await using engines = await openEngines(cluster, { TOOLCRIB_DRAIN_SECONDS: '600' })
    using gate = await openGate()
    const { api, engine } = await engines.front()
    await deploy(api, gated)
    const worker = await cluster.add('worker', {
      variables: engines.variables,
      args: ['--concurrency', '3', '--kinds', 'python'],
    })
    expect(worker.output()).toMatch(/It runs 3 jobs at once, of (python-3\.\d+(, )?)+\./)
    const first = await submit(api, 'gated/held', { port: gate.port, x: 1 })
    const { give } = await gate.call(0)
    await eventually(() => engine.store.peers.slotsFor() === 3)
    worker.signal('SIGTERM')
    await eventually(() => engine.store.peers.slotsFor() === 0)
    const second = await submit(api, 'gated/held', { port: gate.port, x: 2 })
    give(1)
    expect(await worker.exited).toBe(0)
    expect([(await getJob(api, first)).status, (await getJob(api, second)).status]).toEqual([
      'completed',
      'pending',
    ])
  })

  test('says why it cannot start', async () => {
    await using engines = await openEngines(cluster)
    const { engine } = await engines.front()
    const refusal = async (own: Record<string, string>) => {
      const { engine: worker } = await engines.open('worker', own)
      return worker.jobs.kinds.require().catch(({ message }) => message)
    }
    expect(await runCli(['worker'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Set TOOLCRIB_DATABASE_URL'),
    })
    await expect(refusal({ TOOLCRIB_KINDS: 'pyhton' })).rejects.toThrow('has "pyhton", but takes a list of')
    expect(await refusal({ TOOLCRIB_KINDS: 'python-3.99,service' })).toMatch(
      `python-3.99 needs Python 3.99, which this machine lacks. Services run only in the home that holds their data`,
    )
    const { database } = engine.store
    await database.insertInto('owners').values({ name: 'ada' }).execute()
    await database
      .insertInto('users')
      .values({ name: 'ada', is_admin: 1, is_disabled: 0, created_at: '' })
      .execute()
    const { stderr } = await runCli(['worker'], { env: { ...engines.variables, TOOLCRIB_SANDBOX: 'off' } })
    expect(stderr).toContain("This database is a team's, whose jobs run only in a sandbox")
  })
})
