import { expect, test } from 'bun:test'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import type { PackageList, PackageView } from '../../src/api/schemas/packages'
import { button, clipboard, field, panel, run, setUpDashboard, shown, zipOf } from '../support/browser'
import { commitAll, LAUNCHER } from '../support/cli'
import { eventually } from '../support/eventually'
import { type Files, temporaryFolder, writeFiles } from '../support/folders'
import { doubler, pythonPackage } from './packages'

const tools = temporaryFolder()
writeFiles(join(tools, 'live'), doubler('live', '1.0.0', 'mm'))
const dashboard = setUpDashboard({ args: ['--tools', tools] })

const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click()

async function pickZip(page: Page, files: Files) {
  const buffer = Buffer.from(await (await zipOf(files)).arrayBuffer())
  await page
    .getByLabel('Package zip')
    .setInputFiles({ name: 'package.zip', mimeType: 'application/zip', buffer })
}

test('deploying a zip shows the report whether it fails or passes', async () => {
  dashboard.expectError('status of 422')
  const page = await dashboard.open('/deploy')
  const files = doubler('zipped', '1.0.0', 'mm')
  await pickZip(page, { ...files, 'tool.py': 'def double(length:\n' })
  await panel(page, 'Report').getByText('Checks failed').waitFor()
  expect(await panel(page, 'Report').textContent()).toContain('tool.py')

  await pickZip(page, files)
  await page.getByText('Deployed zipped 1.0.0 with 2 functions.').waitFor()
  expect(await panel(page, 'Report').getByRole('img', { name: 'Failed' }).count()).toBe(0)
  await page.locator('nav a[href="/packages/zipped/functions/double"]').waitFor()
})

test('a git URL deploys at the ref that was given', async () => {
  const repository = temporaryFolder(doubler('cloned', '1.0.0', 'mm'))
  await commitAll(repository)
  await Bun.$`git tag first`.cwd(repository)
  writeFiles(repository, doubler('cloned', '2.0.0', 'mm'))
  await commitAll(repository)

  const page = await dashboard.open('/deploy')
  await page.getByLabel('Repository URL').fill(`file://${repository}`)
  await page.getByLabel('Branch, tag or commit').fill('first')
  await button(page, 'Deploy from git').click()
  expect(await page.getByText(/^Deployed /).textContent()).toBe('Deployed cloned 1.0.0 with 2 functions.')
})

test('a package is re-validated, yanked, archived and, once confirmed, removed', async () => {
  await dashboard.deploy(doubler('managed', '1.0.0', 'mm'))
  await dashboard.deploy(doubler('managed', '1.1.0', 'mm'))
  const page = await dashboard.open('/packages/managed?tab=report')
  const listed = async () =>
    (await dashboard.server.api.get<PackageList>('/packages?search=managed&include_archived=true')).packages

  const checkedAt = page.getByText('Checked at')
  const before = await checkedAt.locator('time').getAttribute('datetime')
  await button(page, 'Re-validate').click()
  await checkedAt.locator(`time:not([datetime="${before}"])`).waitFor()
  await openTab(page, 'Versions')
  await button(page, 'Yank 1.1.0').click()
  await button(page, 'Unyank 1.1.0').waitFor()
  await button(page, 'Archive').click()
  await page.getByText('Archived (1)').click()
  await page.locator('nav a[href="/packages/managed"]').waitFor()

  await button(page, 'Remove').click()
  await button(page, 'Cancel').click()
  expect(await listed()).toMatchObject([{ version: '1.0.0', is_archived: true }])
  await button(page, 'Remove').click()
  await button(page, 'Remove for good').click()
  await page.waitForURL('/')
  expect(await listed()).toEqual([])
})

test('a live folder that breaks and mends shows its error, and the form keeps what was typed', async () => {
  const page = await dashboard.open('/packages/live/functions/double')
  await field(page, 'Length').fill('7 mm')
  writeFiles(join(tools, 'live'), { 'tool.py': 'def double(length:\n' })
  await page.getByRole('link', { name: 'See the report' }).waitFor()
  expect(await button(page, 'Run').isDisabled()).toBe(true)

  const report = await dashboard.open('/packages/live')
  await panel(report, 'Report').getByText('tool.py').first().waitFor()

  writeFiles(join(tools, 'live'), { 'tool.py': 'def double(length):\n    return length + length + 1\n' })
  await run(page)
  expect(await shown(page, 'Doubled')).toBe('15 mm')

  // Sooner than the page's own refresh would find it.
  const versionId = async () => (await dashboard.server.api.get<PackageView>('/packages/live')).version_id
  const before = await versionId()
  writeFiles(join(tools, 'live'), { 'tool.py': 'def double(length):\n    return 3 * length\n' })
  await eventually(async () => ![before, null].includes(await versionId()))
  await run(page)
  expect(await shown(page, 'Doubled')).toBe('21 mm')
  expect(await page.getByText('This job ran on').count()).toBe(0)
})

test('the calls for curl and the CLI run as they are copied', async () => {
  const text = `it's "$HOME" \`x\` \\`
  await dashboard.deploy(
    pythonPackage(
      'quoted',
      '\n  echo: { handler: "tool:echo" }',
      `from typing import Annotated
from pydantic import Field

def echo(note: Annotated[str, Field(examples=[${JSON.stringify(text)}])], sizes: list[int]):
    return {"note": note, "sizes": sizes}
`,
    ),
  )
  const page = await dashboard.open('/packages/quoted?tab=api')
  for (const [language, suffix] of [
    ['curl', ''],
    ['CLI', ' --json'],
  ]) {
    await page.getByRole('radio', { name: language }).check()
    await button(page, 'Copy the call').click()
    const script = `toolcrib() { node "$LAUNCHER" "$@"; }\n${await clipboard(page)}${suffix}`
    const reply = await Bun.$`bash -c ${script}`.env({ ...process.env, LAUNCHER }).json()
    expect(reply.result).toEqual({ note: text, sizes: [1, 1] })
  }
})

test("markup in a package's README, descriptions, results and log never runs", async () => {
  const markup = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>'
  await dashboard.deploy({
    ...pythonPackage(
      'markup',
      `\n  show: { handler: "tool:show", description: '${markup}' }`,
      `def show():\n    print('${markup}')\n    return {'${markup}': '${markup}'}\n`,
    ),
    'README.md': `# Heading\n\n${markup}\n\n[link](javascript:window.ran=1) <form><input></form> <b style="position:fixed">bold</b>`,
  })
  // Without the server's policy, which would hide a fault of the dashboard's own.
  const page = await dashboard.open('/packages/markup', { bypassCSP: true })
  const readme = panel(page, 'README')
  await readme.getByRole('heading', { name: 'Heading' }).waitFor()
  expect(await readme.locator('script, img, form, input, [onerror], [style], [href]').count()).toBe(0)

  await panel(page, 'Functions').getByRole('link').click()
  await run(page)
  await page.getByRole('log').getByText(markup).waitFor()
  expect(await page.getByRole('main').locator('img, script').count()).toBe(0)
  expect(await page.evaluate(() => 'ran' in window)).toBe(false)
})
