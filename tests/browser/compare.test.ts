import { expect, test } from 'bun:test'
import { button, panel, setUpDashboard } from '../support/browser'
import { call, deploy, pythonPackage } from '../support/packages'

const dashboard = setUpDashboard()

const spring = (version: string, unit: string, rate: number) =>
  pythonPackage('spring', `def force(travel: float):\n    return {"force": ${rate} * travel}`, {
    version,
    each: {
      cache: true,
      inputs: { travel: { type: 'Length', unit } },
      outputs: { force: { type: 'Force' } },
    },
  })

test("a job's page leads to its note, its test case, a replay and a comparison", async () => {
  const { api } = dashboard.server
  await deploy(api, spring('1.0.0', 'mm', 10))
  await call(api, 'spring/force', { travel: 5 })
  const { job_id } = await call(api, 'spring/force', { travel: 5 })
  await deploy(api, spring('2.0.0', 'm', 12_000))
  const page = await dashboard.open(`/jobs/${job_id}`)
  await page.getByText('From the cache').waitFor()

  await button(page, 'Note').click()
  const [note] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByText('Open to print').click(),
  ])
  await note.getByText('This result came from the cache').waitFor()
  expect(await note.evaluate('origin')).toBe('null')
  await page.keyboard.press('Escape')

  await button(page, 'Save as test').click()
  const link = page.getByRole('dialog').getByRole('link', { name: 'Download' })
  const [download] = await Promise.all([page.waitForEvent('download'), link.click()])
  expect((await Bun.file(await download.path()).json()).test_cases[0].inputs).toEqual({ travel: '5 mm' })
  await page.keyboard.press('Escape')

  await button(page, 'Replay').click()
  await page.getByRole('dialog').getByLabel('Version').selectOption('2.0.0')
  await button(page, 'Run and compare').click()
  await page.getByText('The inputs are the same. The outputs differ.').waitFor()
  expect(await panel(page, 'Outputs').locator('td').allTextContents()).toEqual([
    '50 N',
    '60 N',
    '+10 N (+20%)',
  ])

  await page.goto(`/compare?a=${job_id}`)
  await page.getByRole('link', { name: /version 1\.0\.0/ }).click()
  await page.getByText('The outputs are the same.').waitFor()
})
