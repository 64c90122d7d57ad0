import { expect, test } from 'bun:test'
import { bunApp } from '../support/apps'
import { button, field, panel, setUpDashboard } from '../support/browser'
import { pythonPackage } from '../support/packages'
import { cronFile, getSchedule } from '../support/schedules'

const dashboard = setUpDashboard()

test("a schedule is made with the tool's own form, run, followed to its job, and removed", async () => {
  const functions = { double: { inputs: { d: { type: 'Length', unit: 'mm' } } } }
  await dashboard.deploy(pythonPackage('rods', 'def double(d: float):\n    return 2 * d', { functions }))
  const page = await dashboard.open('/', { timezoneId: 'Asia/Tokyo' })
  await page.getByRole('link', { name: 'Schedules' }).click()
  await page.getByRole('link', { name: 'New schedule' }).click()
  await page.getByLabel('Function or workflow').selectOption('rods/double')
  await page.getByLabel('Cron expression').fill('0 0 30 2 *')
  await page.getByText('names a day that never comes').waitFor()
  await page.getByLabel('Cron expression').fill('15 7 29 2 *')
  await page.getByText('At 07:15, on day 29 of the month, only in February').waitFor()
  expect(await page.getByRole('list', { name: 'Next times' }).innerText()).toMatch(
    /^(\w{3} 29 Feb \d{4}, 07:15 .*\n?){5}$/,
  )
  await field(page, 'd').fill('12')
  await page.getByLabel('Always run version 1.0.0').check()
  await button(page, 'Create schedule').click()
  await button(page, 'Run now').click()
  await panel(page, 'History').getByText('Completed').waitFor()
  const made = await getSchedule(dashboard.server.api, 'rods')
  expect(made).toMatchObject({ time_zone: 'Asia/Tokyo', pinned_version: '1.0.0' })
  expect((await dashboard.server.api.get(`/jobs/${made.last_run.job_id}`)).inputs).toEqual({ d: 12 })
  expect(await panel(page, 'History').getByRole('link', { name: 'Job' }).getAttribute('href')).toBe(
    `/jobs/${made.last_run.job_id}`,
  )
  await button(page, 'Pause').click()
  await page.getByText('Paused').waitFor()
  await button(page, 'Remove').click()
  await button(page.getByRole('alertdialog'), 'Remove').click()
  await page.getByText('No schedules').waitFor()
})

test("an app's page lists its cron jobs with their faults, and runs one", async () => {
  const files = {
    'cron/backup.ts': cronFile('week', 'console.log("<b>saved</b>")'),
    'cron/odd.ts': cronFile('often'),
  }
  await dashboard.deploy(bunApp('notes', { files }))
  const page = await dashboard.open('/apps/notes?tab=cron')
  const jobs = panel(page, 'Cron jobs')
  await jobs.getByText('The schedule "often" is unknown').waitFor()
  expect(await button(jobs, 'Run now').last().isDisabled()).toBe(true)
  await button(jobs, 'Run now').first().click()
  await jobs.getByRole('link', { name: 'notes:backup' }).click()
  await panel(page, 'History').getByText('Output').first().click()
  expect(await panel(page, 'History').locator('pre').first().innerText()).toContain('<b>saved</b>')
})
