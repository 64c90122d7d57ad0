import { request } from './support/http'
import { millisecondsOf } from './support/load'
import { EVERY, forceOf, homeWithMillionJobs, JOBS } from './support/million-jobs'
import type { Outcome, Row } from './support/table'
import { startToolcrib } from './support/toolcrib'

const ROUNDS = 15
const PAGE = 25

function countOf(fits: (n: number) => boolean): number {
  let count = 0
  for (let n = 0; n < JOBS; n++) if (fits(n)) count++
  return count
}

const hasFailed = (n: number): boolean => n % EVERY.failed === 1
const is12mm = (n: number): boolean => 8 + (n % EVERY.diameter) === 12

export async function history(): Promise<Outcome> {
  const pages: [label: string, path: string, total: number][] = [
    ['History, first page', 'history?', JOBS],
    ['History, last page', `history?offset=${JOBS - PAGE}`, JOBS],
    [
      "One function's, half-way down",
      `history?package=bench-bolt&function=reused&offset=${JOBS / 4}`,
      JOBS / EVERY.reused,
    ],
    ['Failed', 'history?status=failed', countOf(hasFailed)],
    ['Starred, with a tag', 'history?starred=true&tag=pump', JOBS / EVERY.starred],
    ['One month', 'history?since=2025-03-01&until=2025-03-31', 31 * 24 * 120],
    ['Search: a label', 'history?q=flange', JOBS / EVERY.starred],
    ["Search: one job's input", `history?q=${forceOf(123_456)}`, 1],
    ['Search: words that every job has', `history?q=bolt+diam+force+pitch+mm&offset=${JOBS / 2}`, JOBS],
    ['Search: an error and an input', 'history?q=division+12+mm', countOf((n) => hasFailed(n) && is12mm(n))],
    ['Search: no match', 'history?q=gasket', 0],
    ['Files, searched', 'files?q=plot&type=image', JOBS / EVERY.file],
    ['GET /jobs, last page', `jobs?offset=${JOBS - PAGE}`, JOBS],
  ]
  await using server = await startToolcrib(await homeWithMillionJobs())
  await request(server.url)
  const afterStart = await millisecondsOf(async () => void (await request(`${server.url}/api/history`)))
  const rows: Row[] = [
    {
      label: 'The first page after a start',
      unit: 'ms',
      figures: [afterStart],
      target: { relation: '≤', bound: 250 },
    },
  ]
  for (const [label, path, total] of pages) {
    const figures: number[] = []
    for (let round = 0; round < ROUNDS; round++) {
      const start = performance.now()
      const reply = JSON.parse(await request(`${server.url}/api/${path}&limit=${PAGE}`))
      figures.push(performance.now() - start)
      const { length } = reply.lines ?? reply.files ?? reply.jobs
      if (reply.total !== total || length !== Math.min(PAGE, total)) {
        throw new Error(`${path} should find ${total}, but found ${reply.total} and listed ${length}.`)
      }
    }
    rows.push({ label, unit: 'ms', figures, target: { relation: '≤', bound: 50 } })
  }
  const notes = [`Pages of ${PAGE}, over HTTP, each with its exact total, which is checked.`]
  return { title: `History and search with ${JOBS.toLocaleString('en-US')} jobs stored`, rows, notes }
}
