import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { SweepView } from '../src/api/schemas/sweeps'
import { ProcessTable } from '../src/runtimes/process-tree'
import { Interpreters } from '../src/runtimes/python/interpreters'
import { isStressOf, PACKAGE_FOLDER } from './support/bolt'
import { postJson, request } from './support/http'
import { generateLoad, interleave, millisecondsOf } from './support/load'
import type { Server } from './support/server'
import type { Outcome } from './support/table'
import { describeJobs, prepareToolcrib, startToolcrib, temporaryHome, toolcribCall } from './support/toolcrib'

const ROWS = 10_000
const ROUNDS = 3
const FORK_LOOP = join(import.meta.dir, 'peers/fork_loop.py')

function start({ url }: Server, name: string, rows: number, wait: number): Promise<SweepView> {
  const cases = Array.from({ length: rows }, (_, row) => `LC${row},10,0.0015,${row + 1}`)
  const table = { text: ['case,diameter [mm],pitch,force', ...cases].join('\n') }
  return postJson(`${url}/api/sweeps?wait=${wait}`, {
    target: { package: 'bench-bolt', function: name },
    table,
  })
}

/** From sending a table to having checked every row of the results. */
async function sweep(server: Server, name: string, rows: number): Promise<void> {
  const { id } = await start(server, name, rows, 3600)
  const [, ...lines] = (await request(`${server.url}/api/sweeps/${id}/results`)).trim().split('\r\n')
  const wrong = lines.find((line, row) => !isStressOf(row + 1, Number(line.split(',')[4])))
  if (wrong !== undefined || lines.length !== rows)
    throw new Error(`${lines.length} rows came back. Wrong: ${wrong}`)
}

export async function sweeps(): Promise<Outcome> {
  using home = temporaryHome()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib)
  // The interpreter that the jobs get: builds of Python differ in what a fork costs.
  const python = (await new Interpreters().find(null))?.executable ?? 'python3'
  let bareSeconds = 0
  const contenders = {
    async bare(): Promise<void> {
      bareSeconds = Number(
        await Bun.$`${python} -I -B ${FORK_LOOP} ${PACKAGE_FOLDER} ${ROWS} ${availableParallelism()}`.text(),
      )
    },
    forked: () => sweep(toolcrib, 'forked', ROWS),
    reused: () => sweep(toolcrib, 'reused', ROWS),
  }
  const { bare, forked, reused } = await interleave(contenders, ROUNDS, async (call) => {
    const seconds = (await millisecondsOf(call)) / 1000
    return ROWS / (call === contenders.bare ? bareSeconds : seconds)
  })
  const alone = await generateLoad(toolcribCall(toolcrib, 'forked'), 1, 2)
  const { id } = await start(toolcrib, 'forked', 10 * ROWS, 0)
  const beside = await generateLoad(toolcribCall(toolcrib, 'forked'), 1, 2)
  const { status } = await postJson<SweepView>(`${toolcrib.url}/api/sweeps/${id}/cancel`, {})
  if (status !== 'cancelled') throw new Error(`The sweep beside the single jobs was ${status}.`)
  const unit = 'rows/s'
  return {
    title: 'A sweep of 10,000 rows, from the table to the checked results',
    rows: [
      { label: 'A bare Python loop on each core, a fork a call', unit, figures: bare },
      { label: 'Toolcrib', unit, figures: forked, baseline: bare, target: { relation: '≥', bound: 0.8 } },
      {
        label: 'Toolcrib, reuse: true',
        unit,
        figures: reused,
        baseline: bare,
        target: { relation: '≥', bound: 5 },
      },
      { label: 'A single job', unit: 'ms', figures: [alone.medianMs] },
      { label: 'A single job during a sweep', unit: 'ms', figures: [beside.medianMs] },
    ],
    notes: [await describeJobs(toolcrib)],
  }
}

/** On Node 20 the launcher stays, as the server's parent. */
async function peakMegabytes(pid: number): Promise<number> {
  const status = await Bun.file(`/proc/${pid}/status`).text()
  if (/^Name:\s+bun/.test(status)) return Number(/VmHWM:\s+(\d+)/.exec(status)?.[1]) / 1024
  const [child] = new ProcessTable().descendants(pid)
  if (child === undefined) throw new Error('The server is gone.')
  return peakMegabytes(child)
}

export async function sweepScaling(): Promise<Outcome> {
  using home = temporaryHome()
  {
    await using first = await startToolcrib(home.path)
    await prepareToolcrib(first)
  }
  async function measure(rows: number): Promise<{ seconds: number[]; megabytes: number[] }> {
    await using toolcrib = await startToolcrib(home.path)
    await sweep(toolcrib, 'reused', 1000)
    const seconds = (await millisecondsOf(() => sweep(toolcrib, 'reused', rows))) / 1000
    return { seconds: [seconds], megabytes: [await peakMegabytes(toolcrib.pid)] }
  }
  const [small, large] = [await measure(ROWS), await measure(10 * ROWS)]
  return {
    title: 'Sweeps of 10,000 and 100,000 rows, each on a server of its own',
    rows: [
      { label: 'Time, 10,000 rows', unit: 's', figures: small.seconds },
      {
        label: 'Time, 100,000 rows',
        unit: 's',
        figures: large.seconds,
        baseline: small.seconds,
        target: { relation: '≤', bound: 12 },
      },
      { label: "The server's peak memory, 10,000 rows", unit: 'MB', figures: small.megabytes },
      {
        label: "The server's peak memory, 100,000 rows",
        unit: 'MB',
        figures: large.megabytes,
        baseline: small.megabytes,
        target: { relation: '≤', bound: 2 },
      },
    ],
    notes: ['With reuse: true, where the server is most of the work.'],
  }
}
