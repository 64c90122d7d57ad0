import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { JobResult } from '../src/api/schemas/jobs'
import { Cluster, type Member } from './support/cluster'
import { postJson } from './support/http'
import { generateLoad, interleave, median } from './support/load'
import { plainJobs, STEP_FOLDER, toolcribChain } from './support/steps'
import type { Outcome, Row } from './support/table'
import { prepareToolcrib } from './support/toolcrib'

const FOLDER = join(import.meta.dir, 'cluster-package')
const DURABLE = { fsync: 'on' }
const SLOTS = 4
/** All processes share this machine. With more, four workers would measure its cores, and not the queue. */
const SCALING_SLOTS = 2
const ROUNDS = 3
/** The unit of the times in /proc. */
const TICK_MS = 10

/** One server that runs no jobs, and its workers. */
async function staff(cluster: Cluster, workers: number, slots = SLOTS, folder = FOLDER): Promise<Member> {
  const server = await cluster.add('serve', { args: ['--no-work'] })
  for (let count = 0; count < workers; count++)
    await cluster.add('worker', { args: ['--concurrency', `${slots}`] })
  await prepareToolcrib(server, folder)
  return server
}

/** Gives the time at which the function's first line ran. */
async function sleepOn({ url }: Member, ms: number): Promise<number> {
  const execute = `${url}/api/packages/bench-cluster/functions/sleep/execute?wait=60`
  const job = await postJson<JobResult>(execute, { payload: { ms } })
  if (job.status !== 'completed') throw new Error(`A job is ${job.status}: ${job.error}`)
  return Number(job.result?.began)
}

export async function workerLatency(): Promise<Outcome> {
  await using cluster = await Cluster.start({}, DURABLE)
  const server = await staff(cluster, 1)
  const figures: number[] = []
  for (let round = 0; round <= ROUNDS; round++) {
    const times: number[] = []
    while (times.length < 150) {
      await Bun.sleep(20)
      const sent = Date.now()
      times.push((await sleepOn(server, 0)) - sent)
    }
    if (round > 0) figures.push(median(times))
  }
  return {
    title: 'From submit to start, on an idle worker',
    rows: [
      {
        label: 'Request sent to function entered',
        unit: 'ms',
        figures,
        target: { relation: '<', bound: 15 },
      },
    ],
    notes: ['A server that runs no jobs, one worker and PostgreSQL with fsync on, all on this machine.'],
  }
}

export async function workerScaling(): Promise<Outcome> {
  await using small = await Cluster.start({}, DURABLE)
  await using large = await Cluster.start({}, DURABLE)
  const call = (server: Member) => async (): Promise<void> => void (await sleepOn(server, 100))
  const contenders = {
    one: call(await staff(small, 1, SCALING_SLOTS)),
    four: call(await staff(large, 4, SCALING_SLOTS)),
  }
  const { one, four } = await interleave(
    contenders,
    ROUNDS,
    async (job) => (await generateLoad(job, 12 * SCALING_SLOTS, 8)).perSecond,
  )
  return {
    title: 'Four workers against one, with jobs that sleep for 100 ms',
    rows: [
      { label: 'One worker', unit: 'jobs/s', figures: one },
      {
        label: 'Four workers',
        unit: 'jobs/s',
        figures: four,
        baseline: one,
        target: { relation: '≥', bound: 3.6 },
      },
    ],
    notes: [`Each worker has ${SCALING_SLOTS} slots, and so could do ${SCALING_SLOTS * 10} jobs/s at most.`],
  }
}

const COSTS = {
  statements: 'statements',
  commits: 'commits that write',
  wal: 'bytes of WAL',
  cpu: 'ms of CPU',
}
type Cost = Record<keyof typeof COSTS, number>

/** What PostgreSQL has done so far. Its CPU is that of the postmaster, and of its children, alive or not. */
async function costSoFar(cluster: Cluster): Promise<Cost> {
  const [row] = await cluster.query<Record<string, string>>(`
    select (select sum(calls) from pg_stat_statements) as statements,
      pg_snapshot_xmax(pg_current_snapshot()) as commits, pg_current_wal_insert_lsn() - '0/0' as wal,
      split_part(pg_read_file('postmaster.pid'), E'\\n', 1) as postmaster`)
  const threads = `/proc/${row?.postmaster}/task`
  const children = readdirSync(threads).flatMap(
    (thread) => readFileSync(join(threads, thread, 'children'), 'utf8').match(/\d+/g) ?? [],
  )
  let ticks = 0
  for (const pid of [row?.postmaster, ...children]) {
    const stat = await Bun.file(`/proc/${pid}/stat`)
      .text()
      .catch(() => '')
    // From utime to cstime.
    for (const field of stat
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11, 15))
      ticks += Number(field)
  }
  return {
    statements: Number(row?.statements),
    commits: Number(row?.commits),
    wal: Number(row?.wal),
    cpu: ticks * TICK_MS,
  }
}

export async function databaseCost(): Promise<Outcome> {
  const workers = 3
  await using cluster = await Cluster.start(
    {},
    { ...DURABLE, shared_preload_libraries: 'pg_stat_statements' },
  )
  await cluster.query('create extension pg_stat_statements')
  const server = await staff(cluster, workers, SLOTS, STEP_FOLDER)
  const chain = await toolcribChain(server, 10, 'input')
  const single = plainJobs(server, 1)
  const repeat = async (times: number, work: () => Promise<void>): Promise<void> => {
    for (let count = 0; count < times; count++) await work()
  }
  async function rowsOf(label: string, units: number, work: () => Promise<unknown>): Promise<Row[]> {
    const before = await costSoFar(cluster)
    await work()
    // The search index catches up in the background.
    await Bun.sleep(1000)
    const after = await costSoFar(cluster)
    const names = Object.keys(COSTS) as (keyof Cost)[]
    return names.map((name) => ({
      label,
      unit: COSTS[name],
      figures: [(after[name] - before[name]) / units],
    }))
  }
  // First, as vacuuming and indexing go on for a while after work.
  const idle = await rowsOf('An idle process, each second', 20 * (workers + 1), () => Bun.sleep(19_000))
  await plainJobs(server, 300)()
  return {
    title: 'What a job costs the database',
    rows: [
      ...(await rowsOf('A job, with all workers busy', 3000, plainJobs(server, 3000))),
      ...(await rowsOf(`A job, with ${workers} workers idle`, 500, () => repeat(500, single))),
      ...(await rowsOf('A step, in 16 workflow runs of 10 at a time', 16 * 20 * 10, () =>
        Promise.all(Array.from({ length: 16 }, () => repeat(20, chain))),
      )),
      ...idle,
    ],
    notes: [
      `One server and ${workers} workers. A job's figures include its request, with the wait for its result, and its entry in the search index. Statements include begin and commit.`,
    ],
  }
}
