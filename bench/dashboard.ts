import { join } from 'node:path'
import type { Browser, Page } from 'playwright-core'
import type { JobResult } from '../src/api/schemas/jobs'
import { launchBrowser } from '../tests/support/chromium'
import { postJson } from './support/http'
import { millisecondsOf } from './support/load'
import type { Outcome, Row } from './support/table'
import { prepareToolcrib, startToolcrib, temporaryHome } from './support/toolcrib'

const ROUNDS = 5
const [SMALL, LARGE] = [100, 100_000]
const KB = 1000

/** Steps in order, each ending when the page shows its effect. The bound is on the large size over the small. */
type Steps = [label: string, bound: number, act: (page: Page) => Promise<unknown>][]

const sortBy =
  (heading: string) =>
  async (page: Page): Promise<void> => {
    await page.getByRole('button', { name: heading }).click()
    await page.locator('th[aria-sort]', { hasText: heading }).waitFor()
  }

const STEPS: Record<'table' | 'line', Steps> = {
  table: [
    ['Table: open the job', 4, (page) => page.getByText(/^1–25 of/).waitFor()],
    ['Table: turn a page', 2, (page) => page.getByLabel('Next rows of Rows').click()],
    ['Table: sort by a number', 4, sortBy('force')],
    ['Table: sort by text', 10, sortBy('name')],
    ['Table: type a key in the filter', 3, (page) => page.getByLabel('Filter Rows').press('7')],
    ['Table: the rest of that search', Infinity, (page) => page.getByText(/ of [\d,]+ rows/).waitFor()],
  ],
  line: [
    ['Line: open the job', 4, (page) => page.locator('[role=img] :is(canvas, svg)').first().waitFor()],
    ['Line: point at it', 3, (page) => page.getByRole('img', { name: 'Line chart' }).hover()],
  ],
}

export async function dashboard(): Promise<Outcome> {
  using home = temporaryHome()
  await using server = await startToolcrib(home.path)
  await prepareToolcrib(server, join(import.meta.dir, 'outputs-package'))
  await using browser = await launchBrowser()

  const target = { relation: '<', bound: 250 } as const
  const firstLoad = async (label: string, path: string): Promise<Row> => ({
    label: `First load of ${label}: compressed script`,
    unit: 'KB',
    figures: [await scriptKb(browser, server.url + path)],
    target,
  })
  const rows = [
    await firstLoad('the home page', '/'),
    await firstLoad('a form', '/packages/bench-outputs/functions/line'),
  ]
  for (const [fn, steps] of Object.entries(STEPS))
    rows.push(...(await compareSizes(browser, server.url, fn, steps)))
  const sizes = `${LARGE.toLocaleString('en-US')} rows or points, and ratios are to ${SMALL}`
  return {
    title: 'The dashboard',
    rows,
    notes: [`Times are for ${sizes}. Chromium ${browser.version()}, with no GPU.`],
  }
}

async function scriptKb(browser: Browser, url: string): Promise<number> {
  await using page = await browser.newPage()
  await page.goto(url, { waitUntil: 'networkidle' })
  const sizes = await page.evaluate(() =>
    (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
      .filter(({ name }) => name.endsWith('.js'))
      .map(({ encodedBodySize }) => encodedBodySize),
  )
  if (sizes.length === 0) throw new Error(`${url} loaded no script.`)
  return sizes.reduce((sum, size) => sum + size) / KB
}

async function compareSizes(browser: Browser, url: string, fn: string, steps: Steps): Promise<Row[]> {
  async function jobPage(count: number): Promise<string> {
    const job = await postJson<JobResult>(
      `${url}/api/packages/bench-outputs/functions/${fn}/execute?wait=60`,
      { payload: { count } },
    )
    if (job.status !== 'completed') throw new Error(`${fn} did not complete: ${job.error}`)
    return `${url}/jobs/${job.job_id}`
  }
  const [small, large] = [await jobPage(SMALL), await jobPage(LARGE)]
  const times = { small: [] as number[][], large: [] as number[][] }
  for (let round = 0; round < ROUNDS; round++) {
    times.small.push(await timeSteps(browser, small, steps))
    times.large.push(await timeSteps(browser, large, steps))
  }
  return steps.map(([label, bound], step) => ({
    label,
    unit: 'ms',
    figures: times.large.map((round) => round[step] ?? Number.NaN),
    baseline: times.small.map((round) => round[step] ?? Number.NaN),
    ...(Number.isFinite(bound) && { target: { relation: '≤', bound } }),
  }))
}

async function timeSteps(browser: Browser, url: string, steps: Steps): Promise<number[]> {
  await using page = await browser.newPage({ viewport: { width: 1360, height: 1100 } })
  await page.goto(url, { waitUntil: 'commit' })
  const times: number[] = []
  for (const [, , act] of steps) {
    times.push(
      await millisecondsOf(async () => {
        await act(page)
        await page.evaluate(() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))))
      }),
    )
  }
  return times
}
