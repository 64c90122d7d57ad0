import { ProcessTable } from '../src/runtimes/process-tree'
import { request } from './support/http'
import { millisecondsOf } from './support/load'
import type { Outcome } from './support/table'
import { describeJobs, prepareToolcrib, startToolcrib, temporaryHome, toolcribCall } from './support/toolcrib'

const RESTARTS = 5
const IDLE_MS = 2000
const MB = 1024 * 1024

interface Restart {
  readyMs: number
  idleMb: number
  firstJobMs: number
  note: string
}

export async function startup(): Promise<Outcome> {
  using home = temporaryHome()
  const newHomeMs = await firstStart(home.path)
  const restarts: Restart[] = []
  for (let round = 0; round < RESTARTS; round++) restarts.push(await restart(home.path))

  const of = (key: Exclude<keyof Restart, 'note'>): number[] => restarts.map((round) => round[key])
  return {
    title: 'Starting, and at rest',
    rows: [
      { label: 'Ready, on a new home', unit: 'ms', figures: [newHomeMs] },
      {
        label: 'Ready, after a restart',
        unit: 'ms',
        figures: of('readyMs'),
        target: { relation: '<', bound: 1000 },
      },
      { label: 'Idle memory', unit: 'MB', figures: of('idleMb'), target: { relation: '<', bound: 150 } },
      {
        label: 'First job of a cold package',
        unit: 'ms',
        figures: of('firstJobMs'),
        target: { relation: '<', bound: 300 },
      },
    ],
    notes: [
      'Ready is from starting `node bin/toolcrib.js serve` to its first answer. The home holds the examples.',
      `Memory is the resident size of the whole process tree, launcher included, after ${IDLE_MS / 1000} s at rest.`,
      ...restarts.slice(-1).map((round) => round.note),
    ],
  }
}

async function firstStart(home: string): Promise<number> {
  const start = performance.now()
  await using server = await startToolcrib(home)
  await request(`${server.url}/api/health`)
  const readyMs = performance.now() - start
  await prepareToolcrib(server)
  return readyMs
}

async function restart(home: string): Promise<Restart> {
  const start = performance.now()
  await using server = await startToolcrib(home)
  await request(`${server.url}/api/health`)
  const readyMs = performance.now() - start

  await Bun.sleep(IDLE_MS)
  const idleMb = new ProcessTable().residentBytes(server.pid, Number.POSITIVE_INFINITY) / MB
  const firstJobMs = await millisecondsOf(toolcribCall(server, 'forked'))
  return { readyMs, idleMb, firstJobMs, note: await describeJobs(server) }
}
