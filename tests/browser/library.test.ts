import { beforeAll, expect, test } from 'bun:test'
import { button, field, run, setUpDashboard } from '../support/browser'
import { plots } from '../support/library'
import { call, pythonPackage } from '../support/packages'
import { run as runWorkflow, save, step, steps } from '../support/workflows'

const dashboard = setUpDashboard()

beforeAll(async () => {
  const { api } = dashboard.server
  await dashboard.deploy(steps())
  await dashboard.deploy(plots())
  await save(api, 'chain', { first: step('add', { x: 'inputs.start' }) }, { start: { type: 'Integer' } })
  await runWorkflow(api, 'chain', { start: 1 })
  await call(api, 'steps/square', { side: '12 mm' })
  await call(api, 'plots/draw', { title: 'Section' })
})

test('the switcher works by keyboard, names its active option, and gives the focus back', async () => {
  const page = await dashboard.open('/packages/steps/functions/square')
  await field(page, 'Side').focus()
  await page.keyboard.press('ControlOrMeta+k')
  await page.getByRole('dialog', { name: 'Go to' }).waitFor()
  await page.keyboard.press('Escape')
  await field(page, 'Side').and(page.locator(':focus')).waitFor()

  await page.keyboard.press('ControlOrMeta+k')
  await page.keyboard.type('chn')
  const active = page.getByRole('option', { selected: true, name: 'chain Workflow' })
  const box = page.getByRole('combobox', { name: 'Go to' })
  expect(await active.getAttribute('id')).toBe(await box.getAttribute('aria-activedescendant'))
  await page.keyboard.press('Enter')
  await page.waitForURL('/workflows/chain/runs/new')

  await page.keyboard.press('ControlOrMeta+k')
  await box.fill('mohr')
  await page.keyboard.press('ArrowUp')
  await page.keyboard.press('Enter')
  await page.waitForURL('/files?q=mohr')
})

test('a result is labelled on its page, then searched for and starred in the history', async () => {
  const page = await dashboard.open('/jobs')
  const lines = page.getByRole('main').getByRole('listitem')
  await lines.getByRole('link', { name: /Workflow run/ }).click()
  await button(page, 'Label and tags').click()
  await page.getByLabel('Label', { exact: true }).fill('<b>Rev</b> C')
  await page.getByLabel('Tags, with commas').fill('pump, site 4,')
  await button(page, 'Save').click()
  await page.getByText('#site 4').waitFor()

  await page.getByRole('link', { name: 'History' }).click()
  await page.getByLabel('Search the history').fill('rev pump')
  await page.getByRole('status').getByText('1 result', { exact: true }).waitFor()
  expect(await lines.textContent()).toContain('<b>Rev</b> C')
  await button(page, 'Clear').click()
  await lines.filter({ hasText: '12 mm' }).getByRole('button', { name: 'Star' }).click()
  await button(page, 'Starred').click()
  await page.getByRole('status').getByText('1 result', { exact: true }).waitFor()
  expect(await lines.textContent()).toContain('Square')
})

test('the files page shows pictures, and runs nothing that they hold', async () => {
  const page = await dashboard.open('/files')
  const widths = () =>
    [...document.querySelectorAll<HTMLImageElement>('main img')]
      .map((img) => img.naturalWidth)
      .sort()
      .join() === '480,90'
  await page.waitForFunction(widths)
  expect(await page.getByRole('list', { name: 'Files' }).getByRole('listitem').count()).toBe(3)
  const saved = page.waitForEvent('download')
  await page.evaluate(() =>
    location.assign(document.querySelector<HTMLImageElement>('img[src$=".svg"][loading]')?.src ?? ''),
  )
  await saved
  expect(await page.evaluate(() => localStorage.getItem('ran'))).toBeNull()
})

test('a tool joins the favourites, a workspace and a tag in the sidebar', async () => {
  const page = await dashboard.open('/packages/plots')
  const section = (name: string) =>
    page.getByRole('navigation').locator('details', { has: page.locator('summary', { hasText: name }) })
  await button(page, 'Favourite').click()
  await section('Favourites').getByRole('link', { name: 'Draw' }).waitFor()
  await button(page, 'Tags and workspaces').click()
  await page.getByLabel('New workspace').fill('Pump house')
  await page.keyboard.press('Enter')
  await page.getByRole('checkbox', { name: 'Pump house', checked: true }).waitFor()
  await page.getByLabel('Tags, with commas').fill('drawing')
  await button(page, 'Save').click()

  await page.getByLabel('Group tools').selectOption('tag')
  await section('drawing').locator('summary').click()
  await section('drawing').getByRole('link', { name: 'Draw' }).waitFor()
  await page.getByLabel('Group tools').selectOption('workspace')
  await page.reload()
  await section('Pump house').getByRole('link', { name: 'Draw' }).waitFor()
  await section('Recent').locator('summary').click()
  await section('Recent').getByRole('link', { name: 'chain' }).waitFor()
})

test('a form says that it refilled, and stays empty once an input has another unit', async () => {
  const doubler = (version: string, unit: string) =>
    pythonPackage('doubler', 'def double(length: float):\n    return {"doubled": 2 * length}', {
      version,
      each: { inputs: { length: { type: 'Length', unit } }, outputs: { doubled: { type: 'Length', unit } } },
    })
  await dashboard.deploy(doubler('1.0.0', 'mm'))
  const form = '/packages/doubler/functions/double'
  const page = await dashboard.open(form)
  const notice = page.getByText('filled in from your last run')
  await field(page, 'Length').fill('5 mm')
  await run(page)
  await page.goto(form)
  await notice.waitFor()
  expect(await field(page, 'Length').inputValue()).toBe('5 mm')

  await dashboard.deploy(doubler('2.0.0', 'm'))
  await page.goto(form, { waitUntil: 'networkidle' })
  expect([await field(page, 'Length').inputValue(), await notice.count()]).toEqual(['', 0])

  await page.goto('/workflows/chain/runs/new')
  await field(page, 'Start').fill('41')
  await button(page, 'Run').click()
  await page.waitForURL(/workflow-runs/)
  await page.goto('/workflows/chain/runs/new')
  await notice.waitFor()
  expect(await field(page, 'Start').inputValue()).toBe('41')
  await button(page, 'Start afresh').click()
  expect(await field(page, 'Start').inputValue()).toBe('')
})
