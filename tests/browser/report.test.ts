import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { panel, setUpDashboard } from '../support/browser'
import { temporaryFolder, writeFiles } from '../support/folders'
import { ports } from '../support/services'
import { areaTool, fixture } from '../validator.test-support'

const tools = temporaryFolder()
writeFiles(
  join(tools, 'plate'),
  areaTool('plate', {
    code: 'print("Loading the tables")\ndef run(i): return {"area": i["width"] * i["height"], "note": "<b>thin</b>"}',
    manifest: { outputs: ports({ area: 'number', note: 'text' }) },
    files: fixture('wide', 4, 0, { expected_outputs: { area: 12.5, note: 'thick' } }),
  }),
)
const dashboard = setUpDashboard({ args: ['--tools', tools] })

test("a failing tool's report shows its diffs, its samples and its log, and its zip downloads", async () => {
  const page = await dashboard.open('/packages/plate')
  const report = panel(page, 'Report')
  const row = (name) => report.getByRole('table', { name: 'Differences' }).getByRole('row', { name })
  await row(/^area/).waitFor({ timeout: 100_000 })
  expect(await row(/^area/).getByRole('cell').allInnerTexts()).toEqual([
    '12.5',
    '12',
    'off by 0.5 (4%), and 0.00125 is allowed',
  ])
  expect(await row(/^note/).getByRole('cell').nth(1).innerText()).toBe('"<b>thin</b>"')

  for (const [title, text] of [
    ['Sample inputs', '"width": 2'],
    ['Sample output', '"area": 6'],
    ['Spawn log', 'Loading the tables'],
  ]) {
    await report.getByText(title, { exact: true }).click()
    expect(await report.locator('details', { hasText: title }).locator('pre').innerText()).toContain(text)
  }

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download zip' }).click(),
  ])
  expect(download.suggestedFilename()).toBe('plate-0.0.0.zip')
})
