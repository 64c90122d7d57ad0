import { afterAll, beforeAll, expect, setDefaultTimeout, test } from 'bun:test'
import type { Browser } from 'playwright-core'
import { button, run, shown, zipOf } from '../support/browser'
import { launchBrowser } from '../support/chromium'
import { deploy, pythonPackage } from '../support/packages'
import { signInCookie, startTeamServer, type TeamServer } from '../support/team'
import { save } from '../support/workflows'

setDefaultTimeout(120_000)

let server: TeamServer<'owner' | 'member'>
let browser: Browser

const gauge = (reading: number) =>
  pythonPackage('gauge', `def read():\n    return {"reading": ${reading}}\n`, {
    each: { inputs: {}, outputs: { reading: { type: 'Integer' } } },
  })

beforeAll(async () => {
  server = await startTeamServer(['owner', 'member'])
  const { api } = server.users.owner
  await api.post('/organizations', { body: { slug: 'acme' } })
  await api.json('PATCH', '/organizations/acme/members/member', { body: { role: 'user' } })
  await deploy(server.users.member.api, gauge(1))
  browser = await launchBrowser()
})
afterAll(() => Promise.all([browser?.close(), server?.stop()]))

async function openAs(user: string, path: string) {
  const [name, value] = (await signInCookie(server.url, user)).split('=')
  const context = await browser.newContext({ baseURL: server.url, viewport: { width: 1360, height: 900 } })
  await context.addCookies([{ name, value, url: server.url }])
  const page = await context.newPage()
  await page.goto(path)
  return page
}

test("an organisation's tools are shared from their pages, and a member gets only the controls to run them", async () => {
  const owner = await openAs('owner', '/deploy')
  await owner.getByLabel('Owner', { exact: true }).selectOption('acme')
  expect(await owner.getByLabel('Repository URL').count()).toBe(0)
  const buffer = Buffer.from(await (await zipOf(gauge(2))).bytes())
  await owner.locator('input[type=file]').first().setInputFiles({ name: 'gauge.zip', mimeType: '', buffer })
  await owner.getByRole('link', { name: 'Open gauge' }).click()
  await owner.getByLabel('Visibility').selectOption('Internal')
  await owner.getByText('acme · Internal').waitFor()

  await save(server.users.owner.api, 'survey', { only: { function: 'gauge/read' } })
  await owner.goto('/workflows/survey/runs/new')
  await owner.getByLabel('Visibility').selectOption('Public')
  await owner.getByRole('alert').getByText('acme/gauge is internal').first().waitFor()
  await owner.getByLabel('Visibility').selectOption('Internal')
  await owner.getByText('owner · Internal').waitFor()

  const member = await openAs('member', '/')
  const card = member.getByRole('listitem').filter({ hasText: 'acme · Internal' })
  await card.getByRole('link', { name: 'gauge' }).click()
  await member.getByRole('tab', { name: 'Versions' }).click()
  await member.getByText('Newest', { exact: true }).waitFor()
  const controls = [
    member.getByLabel('Visibility'),
    member.getByRole('tab', { name: 'Settings' }),
    member.getByRole('button', { name: /Yank|Archive|Remove/ }),
  ]
  expect(await Promise.all(controls.map((control) => control.count()))).toEqual([0, 0, 0])
  await member.getByRole('tab', { name: 'Overview' }).click()
  await member.getByRole('tabpanel').getByRole('link', { name: 'Read' }).click()
  await run(member)
  expect(await shown(member, 'Reading')).toBe('2')

  await member.goto('/workflows/owner%2Fsurvey/edit')
  await member.waitForURL(/runs\/new/)
  await button(member, 'Run').waitFor()
  expect(await member.getByRole('link', { name: 'Edit' }).count()).toBe(0)
})
