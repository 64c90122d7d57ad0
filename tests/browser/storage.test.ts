import { expect, test } from 'bun:test'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { button, panel, setUpDashboard } from '../support/browser'
import { temporaryFolder } from '../support/folders'
import { query, reports } from '../support/keeping'
import { call, getJob } from '../support/packages'

const dashboard = setUpDashboard()

test('a result is exported, backed up, pruned and restored', async () => {
  const { api, home } = dashboard.server
  await dashboard.deploy(reports())
  const id = (await call(api, 'reports/report')).job_id
  const folder = temporaryFolder()
  const page = await dashboard.open('/storage')
  const download = async (click: Promise<void>) =>
    (await Promise.all([page.waitForEvent('download'), click]))[0]

  const folders = panel(page, 'Export folders')
  await folders.getByLabel('Name').fill('plots')
  await folders.getByLabel('Full path').fill(folder)
  await button(folders, 'Add').click()
  await button(folders, 'Forget plots').waitFor()

  await page.goto(`/jobs/${id}`)
  await button(page, 'Export').click()
  const csv = await download(button(page, 'bolts as CSV').click())
  expect(readFileSync(await csv.path(), 'utf8')).toContain('name,force (N)')
  await page.getByLabel('Destination').selectOption('plots')
  await button(page, 'mesh as its file').click()
  await page.getByText(`Wrote ${join(folder, 'mesh.txt')}`).waitFor()
  expect(readdirSync(folder)).toEqual(['mesh.txt'])

  await page.goto('/storage')
  const backup = await (await download(page.getByRole('link', { name: 'Download a backup' }).click())).path()
  query(home, "update jobs set completed_at = '2020'")
  await button(page, 'See what would go').click()
  await page.getByText('This would delete 1 job and 1 stored file (6 bytes).').waitFor()
  await button(page, 'Prune').click()
  await button(page, 'Delete for good').click()
  await page.getByText('Deleted 1 job').waitFor()
  expect(query(home, 'select id from jobs')).toEqual([])

  await panel(page, 'Backup').locator('input[type=file]').setInputFiles(backup)
  await button(page, 'Restore').click()
  await button(page, 'Restore it').click()
  await page.getByText('Restored. What was here before').waitFor()
  expect((await getJob(api, id)).status).toBe('completed')
})
