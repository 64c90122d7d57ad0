import { afterAll, afterEach, beforeAll, expect, setDefaultTimeout, test } from 'bun:test'
import type { Browser, Locator, Page } from 'playwright-core'
import { bunApp } from '../support/apps'
import { button, field, panel, shown } from '../support/browser'
import { launchBrowser } from '../support/chromium'
import { startProvider } from '../support/oidc'
import { deploy, pythonPackage } from '../support/packages'
import { PASSWORD, startTeamServer, type TeamServer } from '../support/team'

setDefaultTimeout(120_000)

const PEOPLE = {
  // At many providers, anyone can take another's name.
  namesake: { preferred_username: 'admin', email: 'someone@works.test', email_verified: true },
  unverified: { preferred_username: 'outsider', email: 'outsider@works.test', email_verified: false },
  bobs: { preferred_username: 'b' },
}

let provider: Awaited<ReturnType<typeof startProvider>>
let server: TeamServer<'alice' | 'bob'>
let browser: Browser
let errors: string[] = []

beforeAll(async () => {
  provider = await startProvider(PEOPLE)
  server = await startTeamServer(['alice', 'bob'], {
    env: { ...provider.env, TOOLCRIB_OIDC_EMAIL_DOMAINS: 'works.test' },
  })
  provider.register(server.url)
  const { api } = server.users.admin
  await deploy(api, pythonPackage('doubler', 'def double(number: int):\n    return {"twice": 2 * number}'))
  await api.json('PATCH', '/packages/doubler/visibility', { body: { visibility: 'public' } })
  browser = await launchBrowser()
})
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()))
  const seen = errors
  errors = []
  expect(seen).toEqual([])
})
afterAll(() => Promise.all([browser?.close(), server?.stop(), provider?.stop()]))

async function open(path: string) {
  const context = await browser.newContext({ baseURL: server.url, viewport: { width: 1360, height: 900 } })
  context.on('weberror', (error) => errors.push(error.error().message))
  const page = await context.newPage()
  await page.goto(path)
  return page
}

const input = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true })
const signedIn = (page: Page, name: string) =>
  page.getByRole('link', { name: `Account of ${name}` }).waitFor()

async function signIn(within: Page | Locator, name: string) {
  await input(within, 'Name').fill(name)
  await input(within, 'Password').fill(PASSWORD)
  await input(within, 'Password').press('Enter')
}

async function atProvider(page: Page, subject: string) {
  await input(page, 'Subject').fill(subject)
  await button(page, 'Continue').click()
}

test('a stranger is led to sign in to run, and an ended session loses no input', async () => {
  const page = await open('/packages/doubler/functions/double')
  const dialog = page.getByRole('dialog')
  const twice = (value: string) => panel(page, 'Result').locator('data', { hasText: value }).waitFor()
  await field(page, 'Number').fill('21')
  await button(page, 'Run').click()
  await signIn(dialog, 'alice')
  await twice('42')
  await signedIn(page, 'alice')

  await field(page, 'Number').fill('34')
  await server.withAccounts(({ credentials }) => credentials.revokeAll('alice', ['session']))
  await dialog.getByText('Your session has ended').waitFor()
  await button(dialog, 'Not now').click()
  await button(page, 'Run').click()
  await signIn(dialog, 'alice')
  await twice('68')
  expect(await shown(page, 'Twice')).toBe('68')
  expect((await server.users.alice.api.get('/jobs')).total).toBe(2)
})

test("the provider signs in from a window of its own, and a name there is not an account's", async () => {
  const page = await open('/packages/doubler/functions/double')
  await field(page, 'Number').fill('8')
  await button(page, 'Run').click()
  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    button(page, 'Sign in with Works ID').click(),
  ])
  await atProvider(popup, 'namesake')
  await signedIn(page, 'admin-2')
  await panel(page, 'Result').locator('data', { hasText: '16' }).waitFor()
  const { users } = await server.users.admin.api.get('/users')
  expect(users.slice(0, 2)).toMatchObject([
    { username: 'admin', is_connected: false },
    { username: 'admin-2', is_admin: false, is_connected: true, email: 'someone@works.test' },
  ])
})

test('refusals are told, and an account is connected only by its owner', async () => {
  const page = await open('/api/auth/oidc/callback?code=a&state=b')
  const told = (words: string) => page.getByRole('alert').getByText(words).waitFor()
  async function byProvider(subject: string) {
    await page.context().clearCookies({ domain: 'localhost' })
    await button(page, 'Sign in with Works ID').click()
    await atProvider(page, subject)
  }
  await told('began in another browser')
  await byProvider('nobody')
  await told('access_denied')
  await byProvider('unverified')
  await told('a verified address at works.test')

  await page.context().clearCookies()
  await page.goto('/sign-in?next=/account')
  await signIn(page, 'bob')
  await button(page, 'Connect Works ID').click()
  await atProvider(page, 'bobs')
  await page.getByText('a password or Works ID').waitFor()
  const otherTab = await page.context().newPage()
  await otherTab.goto('/account')
  await panel(otherTab, 'Profile').waitFor()
  await button(page, 'Sign out').click()
  // Until then a refused poll may open the dialog, whose button of the same name opens a window.
  await page.waitForURL('/sign-in')
  await panel(otherTab, 'Profile').waitFor({ state: 'detached' })
  await otherTab.getByText('Sign in to see this.').waitFor()
  await otherTab.close()
  await byProvider('bobs')
  await signedIn(page, 'bob')
})

test('an administrator adds a user, who sets a password, makes a token and an organisation', async () => {
  const admin = await open('/sign-in?next=/users')
  await signIn(admin, 'admin')
  await input(panel(admin, 'Add a user'), 'Name').fill('carol')
  await button(admin, 'Add user').click()

  const page = await open(await admin.locator('pre').innerText())
  for (const label of ['New password', 'New password again']) await input(page, label).fill(PASSWORD)
  await button(page, 'Save and sign in').click()
  await page.getByRole('link', { name: 'Account of carol' }).click()
  await input(page, 'What it is for').fill('Nightly')
  await button(page, 'Create token').click()
  const headers = { Authorization: `Bearer ${await page.locator('pre').innerText()}` }
  expect((await server.api.get('/auth/me', { headers })).id).toBe('carol')

  // On the second page of tokens, a new one is still shown, and revoking the last turns back.
  await page.evaluate(async () => {
    const spare = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: '{"label": "Spare"}',
    }
    for (let more = 0; more < 50; more++) await fetch('/api/tokens', spare)
  })
  await page.reload()
  const tokens = panel(page, 'API tokens').locator('tbody tr')
  await button(page, 'Next tokens').click()
  await tokens.nth(1).waitFor({ state: 'detached' })
  await input(page, 'What it is for').fill('Weekly')
  await button(page, 'Create token').click()
  await page.getByText('Copy the token now').waitFor()
  for (const row of [tokens.nth(1), tokens.first()]) {
    await button(row, 'Revoke').click()
    await button(page.getByRole('alertdialog'), 'Revoke').click()
    await page.getByRole('alertdialog').waitFor({ state: 'detached' })
  }
  await tokens.nth(49).waitFor()

  await page.getByRole('link', { name: 'Organisations' }).click()
  await input(page, 'Slug').fill('structures')
  await input(page, 'Name').fill('<b>Structures</b>')
  await button(page, 'Create').click()
  await page.getByRole('link', { name: '<b>Structures</b>' }).click()
  await input(page, "User's name").fill('alice')
  await button(page, 'Add member').click()
  await input(page, 'Role of alice').waitFor()
  expect(await page.getByRole('link', { name: 'Audit log' }).count()).toBe(0)

  await admin.getByRole('link', { name: 'Audit log' }).click()
  await admin.getByRole('row', { name: /carol organization.member done structures user: alice/ }).waitFor()
})

test('a private app opens by way of the sign-in, and a private tool in its frame', async () => {
  const { api } = server.users.admin
  await deploy(api, bunApp('desk', { says: 'At the desk' }))
  await deploy(api, bunApp('lens', { says: 'Through the lens', manifest: { toes: { tool: 'Lens' } } }))
  const address = `${(await api.get('/apps/desk')).url}/deep?x=1`
  const page = await open(address)
  await signIn(page, 'admin')
  await page.getByText('At the desk').waitFor()
  expect(page.url()).toBe(address)
  await page.goto('/apps/desk')
  await page.getByRole('tab', { name: 'Lens' }).click()
  await page.frameLocator('iframe').getByText('Through the lens').waitFor()
})
