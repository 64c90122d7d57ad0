import { beforeAll, expect, test } from 'bun:test'
import type { Page } from 'playwright-core'
import { button, field, panel, paste, setUpDashboard } from '../support/browser'
import { pythonPackage } from '../support/packages'
import { save } from '../support/workflows'

const dashboard = setUpDashboard()

const CODE = `
import math, time

def stress(diameter, force):
    return {"stress": force / (math.pi / 4 * diameter**2)}

def slow(seconds: float):
    time.sleep(seconds)
    return {"slept": seconds}
`
const stress = {
  inputs: { diameter: { type: 'Length' }, force: { type: 'Force' } },
  outputs: { stress: { type: 'Stress' } },
}

beforeAll(async () => {
  await dashboard.deploy(pythonPackage('rods', CODE, { functions: { stress } }))
})

const NEW_SWEEP = '/sweeps/new?package=rods&function=stress'
const label = (page: Page, text: string) => page.getByLabel(text, { exact: true })
const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true })
const rows = (page: Page) => page.getByRole('table', { name: 'Rows', exact: true }).locator('tbody tr')
const shows = (page: Page, name: string, text: string | RegExp) =>
  panel(page, name).getByText(text).first().waitFor()

test('a grid takes the form along, and its page plots, sorts, pages and opens the worst case', async () => {
  const page = await dashboard.open('/packages/rods/functions/stress')
  await field(page, 'Force').fill('20 kN')
  await link(page, 'Sweep').click()
  await label(page, 'Ranges').check()
  await label(page, 'Values of diameter').fill('8 mm..37 mm:2')
  await button(page, 'Run 2 rows').waitFor()
  // While the preview is still that of the two rows, it must not vouch for thirty.
  const previewed = Promise.withResolvers()
  await page.route('**/sweeps/preview', (route) => previewed.promise.then(() => route.continue()))
  await label(page, 'Values of diameter').fill('8 mm..37 mm:30')
  await button(page, 'Run the sweep').and(page.locator(':disabled')).waitFor()
  previewed.resolve()
  await button(page, 'Run 30 rows').click()
  await page.getByText('30 rows completed').waitFor()

  // 20 kN over 50.27 mm², and over 1075.2 mm².
  await shows(page, 'Worst case', '397.9 MPa')
  await shows(page, 'Rows', 'In every row: force = 20 kN')
  await shows(page, 'Plot', 'stress [MPa]')
  await shows(page, 'Plot', 'Worst')
  await button(page, 'Next rows').click()
  await link(page, 'Open row 26').waitFor()
  await button(page, 'stress').click()
  await rows(page).first().getByText('18.6', { exact: true }).waitFor()
  await label(page, 'Worst is').selectOption('min')
  await rows(page).first().getByText('Worst').waitFor()

  const saving = page.waitForEvent('download')
  await link(page, 'Download as CSV').click()
  expect((await Bun.file(await (await saving).path()).text()).trim().split('\n')).toHaveLength(31)
  await rows(page).first().getByText('18.6', { exact: true }).click()
  await page.waitForURL(/\/jobs\//)
  await page.getByText('18.6', { exact: true }).waitFor()
})

test('a doubtful file starts only once it is settled, and its failed row shows why', async () => {
  const page = await dashboard.open(NEW_SWEEP)
  const csv = 'Case;Diamter [mm];force [kN]\nA;10;1,250\nB;0;2,500\nC;20;7,500\nTotal;30;11,250\n'
  await label(page, 'Table').setInputFiles({
    name: 'cases.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(csv),
  })
  await button(page, 'Use as diameter').click()
  await shows(page, 'Preview', '1,250 could mean 1.250 or 1250')
  expect(await button(page, 'Run the sweep').isDisabled()).toBe(true)
  await label(page, 'Decimal mark').selectOption('comma')
  await shows(page, 'Preview', '1.25 kN')
  await label(page, 'Row of totals').selectOption('skip')
  await button(page, 'Run 3 rows').click()

  await page.getByText('2 of 3 rows completed, 1 failed').waitFor()
  // 7.5 kN over 314.16 mm².
  await shows(page, 'Worst case', '23.87 MPa')
  await shows(page, 'Worst case', 'Leaves out 1 row')
  await label(page, 'Heat map').check()
  await page.getByRole('img', { name: 'stress [MPa] by diameter [mm] and' }).waitFor()
  await label(page, 'Failed (1)').check()
  await rows(page).nth(1).waitFor({ state: 'detached' })
  expect(await rows(page).textContent()).toContain('ZeroDivisionError')
})

test('a column that looks like an input is pointed out, though the form has a value for that', async () => {
  const page = await dashboard.open(NEW_SWEEP)
  await label(page, 'Diameter').fill('12 mm')
  await label(page, 'Paste').check()
  await label(page, 'Pasted cells').fill('diamter [mm]\tforce\n10\t500')
  await button(page, 'Use as diameter').click()
  await shows(page, 'Other inputs', 'There are no other inputs.')
  await shows(page, 'Preview', '10 mm')
})

test('pasted rows can be cancelled and resumed, and are listed', async () => {
  const page = await dashboard.open('/sweeps/new?package=rods&function=slow')
  await label(page, 'Paste').check()
  await label(page, 'Pasted cells').fill('seconds\n0\n600')
  await button(page, 'Run 2 rows').click()
  await page.getByText('1 of 2 rows completed').waitFor()
  await button(page, 'Cancel').click()
  await shows(page, 'Rows', 'Not run')
  await button(page, 'Resume').click()
  await shows(page, 'Rows', 'Waiting')
  await button(page, 'Cancel').click()
  await button(page, 'Resume').waitFor()
  await link(page, 'Sweeps').first().click()
  await page.getByRole('link', { name: /Pasted table.*Cancelled/ }).waitFor()
})

test("a goal seek from a workflow's form ends at the closed form's diameter", async () => {
  const nodes = {
    rod: { function: 'rods/stress', with: { diameter: 'inputs.d' }, constants: { force: '20 kN' } },
  }
  await save(dashboard.server.api, 'pull', nodes, { d: { type: 'Length' } })
  const page = await dashboard.open('/workflows/pull/runs/new')
  await link(page, 'Goal seek').click()
  await label(page, 'Within').fill('8 kg..24 kg')
  await paste(label(page, 'Target'), '50\n200')
  await page.getByText('Nothing was pasted').waitFor()
  expect(await label(page, 'Target').inputValue()).toBe('')
  await label(page, 'Target').fill('200 MPa')
  await shows(page, 'Question', 'needs a Length')
  await label(page, 'Within').fill('8 mm..24 mm:5')
  await button(page, 'Search').click()
  // The root of 400/π is 11.28379.
  await shows(page, 'Result', /d = 11\.283(79\d*|8) mm gives/)
  await shows(page, 'Result', 'scanned at 5 values, 4 mm apart')
  await shows(page, 'Plot', 'Answer')
  await link(page, 'Open its run').click()
  await page.waitForURL(/\/workflow-runs\//)
})
