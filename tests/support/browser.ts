import { afterAll, afterEach, beforeAll, expect, setDefaultTimeout } from 'bun:test'
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core'
import type { DeployReply } from '../../src/api/schemas/packages'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { launchBrowser } from './chromium'
import { type Files, temporaryFolder } from './folders'
import { startTestServer, type TestServer, type TestServerOptions } from './server'

export function zipOf(files: Files): Promise<Blob> {
  return packFolder(temporaryFolder(files), DEFAULT_LIMITS)
}

export interface Dashboard {
  server: TestServer
  /** A page in a new browser profile, closed after the test. */
  open(path: string, options?: BrowserContextOptions): Promise<Page>
  deploy(files: Files): Promise<DeployReply>
  /** Chromium logs each failed request as an error, so a test that provokes one must say so. */
  expectError(words: string): void
}

/** A real server and browser for the tests of one file. Any error in a page's console fails its test. */
export function setUpDashboard(options?: TestServerOptions): Dashboard {
  // Bun forgets the preload's timeout after the first file of a run.
  setDefaultTimeout(120_000)
  let browser: Browser
  let errors: string[] = []
  let expected: string[] = []

  const dashboard: Dashboard = {
    server: undefined as never,
    async open(path, contextOptions) {
      const context = await browser.newContext({
        baseURL: dashboard.server.url,
        viewport: { width: 1360, height: 900 },
        permissions: ['clipboard-read', 'clipboard-write'],
        ...contextOptions,
      })
      const page = await context.newPage()
      page.on('pageerror', (error) => errors.push(error.message))
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
      await page.goto(path)
      return page
    },
    async deploy(files) {
      const body = new FormData()
      body.set('file', await zipOf(files), 'package.zip')
      return dashboard.server.api.post('/packages/from-zip', { body })
    },
    expectError: (words) => expected.push(words),
  }

  beforeAll(async () => {
    dashboard.server = await startTestServer(options)
    browser = await launchBrowser()
  })
  afterEach(async () => {
    const unexpected = errors.filter((text) => !expected.some((words) => text.includes(words)))
    await Promise.all(browser.contexts().map((context) => context.close()))
    errors = []
    expected = []
    expect(unexpected).toEqual([])
  })
  afterAll(() => Promise.all([browser?.close(), dashboard.server?.stop()]))
  return dashboard
}

export function panel(page: Page, title: string): Locator {
  return page.getByRole('region', { name: title, exact: true })
}

export function field(page: Page, label: string): Locator {
  return panel(page, 'Inputs').getByLabel(label, { exact: true })
}

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole('button', { name, exact: true })
}

/** Presses Run, and gives the new job's id once the page shows it with this status. */
export async function run(page: Page, status = 'Completed'): Promise<string> {
  const jobOf = (url: URL) => url.searchParams.get('job')
  const previous = jobOf(new URL(page.url()))
  await button(page, 'Run').click()
  await page.waitForURL((url) => jobOf(url) !== previous)
  const id = jobOf(new URL(page.url())) as string
  await panel(page, 'Result').locator(`a[href="/jobs/${id}"]`).waitFor()
  await panel(page, 'Result').getByText(status, { exact: true }).waitFor()
  return id
}

/** An output as it is shown, such as `172.4 MPa`. */
export function shown(page: Page, label: string): Promise<string> {
  const copy = page.getByRole('button', { name: `Copy the exact value of ${label}`, exact: true })
  return panel(page, 'Result')
    .locator('dd', { has: copy })
    .last()
    .evaluate((row) =>
      `${row.querySelector('data')?.textContent} ${row.querySelector('select')?.value ?? ''}`.trim(),
    )
}

/** Pastes through the real clipboard. */
export async function paste(target: Locator, text: string): Promise<void> {
  await target.focus()
  await target.page().evaluate((copied) => navigator.clipboard.writeText(copied), text)
  await target.press('ControlOrMeta+v')
}

export function clipboard(page: Page): Promise<string> {
  return page.evaluate(() => navigator.clipboard.readText())
}
