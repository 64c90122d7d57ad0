import { beforeAll, expect, test } from 'bun:test'
import type { AcceptedJob, JobView } from '../../src/api/schemas/jobs'
import { button, field, panel, run, setUpDashboard, shown } from '../support/browser'
import { doubler, pythonPackage } from './packages'

const dashboard = setUpDashboard()

const SOLVER = pythonPackage(
  'solver',
  `
  slow: { handler: "tool:slow" }
  broken: { handler: "tool:broken" }`,
  `import time

def slow():
    print("meshing the part", flush=True)
    with open("/workspace/out/progress.jsonl", "a") as progress:
        progress.write('{"step": 1, "total": 4, "message": "Solving"}\\n')
    time.sleep(600)

def broken():
    return 1 / 0
`,
)

beforeAll(() => dashboard.deploy(SOLVER))

test('a running job shows its log and progress, also after a reload, and can be cancelled', async () => {
  const page = await dashboard.open('/packages/solver/functions/slow')
  const id = await run(page, 'Running')
  await page.getByRole('log').getByText('meshing the part').waitFor()
  await page.reload()
  await page.getByText('Solving').waitFor()
  expect(await page.getByRole('progressbar').getAttribute('aria-valuenow')).toBe('25')
  await page.getByRole('timer').waitFor()

  await button(page, 'Cancel').click()
  await panel(page, 'Result').getByText('Cancelled', { exact: true }).waitFor()
  expect(await page.getByRole('log').textContent()).toBe('meshing the part\n')
  expect((await dashboard.server.api.get<JobView>(`/jobs/${id}`)).status).toBe('cancelled')
})

test('a failed job shows its traceback, and the list of jobs leads to it', async () => {
  const page = await dashboard.open('/packages/solver/functions/broken')
  const id = await run(page, 'Failed')
  await page.goto('/jobs?status=failed')
  await page
    .getByRole('main')
    .getByRole('link', { name: /division by zero/ })
    .click()
  await page.waitForURL(`/jobs/${id}`)
  expect(await panel(page, 'Result').locator('pre').first().textContent()).toContain('return 1 / 0')
})

test('opening a job from the history restores its form and result, and Back returns', async () => {
  await dashboard.deploy(doubler('history', '1.0.0', 'mm'))
  const page = await dashboard.open('/packages/history/functions/double')
  const state = async () => [await field(page, 'Length').inputValue(), await shown(page, 'Doubled')]
  await field(page, 'Length').fill('1 in')
  const first = await run(page)
  await field(page, 'Length').fill('3 cm')
  const second = await run(page)

  await panel(page, 'History').locator(`a[href$="${first}"]`).click()
  await panel(page, 'Result').locator(`a[href$="${first}"]`).waitFor()
  expect(await state()).toEqual(['1 in', '50.8 mm'])
  await page.goBack()
  await panel(page, 'Result').locator(`a[href$="${second}"]`).waitFor()
  expect(await state()).toEqual(['3 cm', '60 mm'])
})

test('a job of an older version says so, and its bare numbers keep their unit', async () => {
  await dashboard.deploy(doubler('units', '1.0.0', 'mm'))
  const { job_id } = await dashboard.server.api.post<AcceptedJob>(
    '/packages/units/functions/double/execute?wait=60',
    {
      body: { payload: { length: 12 } },
    },
  )
  await dashboard.deploy(doubler('units', '1.1.0', 'mm'))
  const page = await dashboard.open(`/packages/units/functions/double?job=${job_id}`)
  await page.getByText('This job ran on version 1.0.0').waitFor()

  await dashboard.deploy(doubler('units', '2.0.0', 'm'))
  await page.reload()
  await page.getByText('This form runs version 1.0.0').waitFor()
  expect([
    await field(page, 'Length').inputValue(),
    await field(page, 'Unit of Length').inputValue(),
  ]).toEqual(['12', 'mm'])
  await button(page, 'Switch to 2.0.0').click()
  expect([await field(page, 'Length').inputValue(), await shown(page, 'Doubled')]).toEqual(['', '24 mm'])
})

test('what was typed does not follow to another tool or version', async () => {
  await dashboard.deploy(doubler('leaks', '1.0.0', 'mm'))
  await dashboard.deploy(doubler('leaks', '1.1.0', 'mm'))
  const page = await dashboard.open('/packages/leaks@1.0.0/functions/double')
  await field(page, 'Length').fill('5')
  await page.getByRole('link', { name: 'Open 1.1.0' }).click()
  await page.getByRole('main').getByText('1.1.0', { exact: true }).waitFor()
  expect(await field(page, 'Length').inputValue()).toBe('')

  await field(page, 'Length').fill('6')
  await page.locator('nav a[href="/packages/leaks/functions/twin"]').click()
  await page.getByRole('heading', { name: 'Twin' }).waitFor()
  expect(await field(page, 'Length').inputValue()).toBe('')
})
