import { join } from 'node:path'
import type { ImportReply } from '../src/api/schemas/imports'
import type { JobResult } from '../src/api/schemas/jobs'
import { postJson, request } from './support/http'
import { installPeer } from './support/install-peer'
import { millisecondsOf } from './support/load'
import type { Outcome } from './support/table'
import { describeJobs, startToolcrib, temporaryHome } from './support/toolcrib'

const PEER = 'formulas==1.3.4'
const SCRIPT = join(import.meta.dir, 'peers/formulas_workbook.py')
const ROUNDS = 3
/** Not the one that the workbook was saved with. */
const LOAD = 42.5

type Round = Record<'importMs' | 'jobMs' | 'total', number>

export async function workbook(): Promise<Outcome> {
  const python = installPeer('formulas', [PEER, 'openpyxl==3.1.5', 'xlsxwriter==3.3.6'])
  using folder = temporaryHome()
  const file = join(folder.path, 'rows.xlsx')
  const expected: number = await Bun.$`${python} ${SCRIPT} write ${file} ${LOAD}`.json()
  const [ours, peers]: [(Round & { note: string })[], Round[]] = [[], []]
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await importAndRun(file))
    peers.push(await Bun.$`${python} ${SCRIPT} time ${file} ${LOAD}`.json())
  }
  for (const { total } of [...ours, ...peers])
    if (!(Math.abs(total / expected - 1) < 1e-9)) throw new Error(`The total is ${total}, not ${expected}.`)

  const seconds = (rounds: Round[]): number[] => rounds.map(({ importMs }) => importMs / 1000)
  const jobs = (rounds: Round[]): number[] => rounds.map(({ jobMs }) => jobMs)
  return {
    title: 'A workbook of 5,000 formulas',
    rows: [
      { label: 'Import', unit: 's', figures: seconds(ours), target: { relation: '<', bound: 30 } },
      { label: 'Import, beside the peer', unit: 's', figures: seconds(ours), baseline: seconds(peers) },
      { label: 'A job, beside the peer', unit: 'ms', figures: jobs(ours), baseline: jobs(peers) },
    ],
    notes: [
      'An import is on a new home. It installs IronCalc, checks every cell and validates the package.',
      `The peer is ${PEER}, which loads and calculates the workbook, and then recalculates the loaded model.`,
      ...ours.slice(-1).map(({ note }) => note),
    ],
  }
}

async function importAndRun(file: string): Promise<Round & { note: string }> {
  using home = temporaryHome()
  await using server = await startToolcrib(home.path)
  // Waits for the dashboard's build, which would otherwise disturb the figures.
  await request(server.url)
  const upload = (route: string, content: File): Promise<string> => {
    const body = new FormData()
    body.set('file', content)
    return request(`${server.url}/api/${route}`, { method: 'POST', body })
  }
  const source = new File([await Bun.file(file).bytes()], 'rows.xlsx')
  const start = performance.now()
  const { zip }: ImportReply = JSON.parse(await upload('imports/from-file', source))
  const importMs = performance.now() - start
  await upload('packages/from-zip', new File([Buffer.from(zip, 'base64')], 'rows.zip'))

  let total = Number.NaN
  const job = async (): Promise<void> => {
    const execute = `${server.url}/api/packages/rows/functions/calculate/execute?wait=30`
    const { result } = await postJson<JobResult>(execute, { payload: { load: LOAD } })
    total = Number(Object.values(result ?? {})[0])
  }
  await job()
  const jobMs = await millisecondsOf(job)
  return { importMs, jobMs, total, note: await describeJobs(server) }
}
