import { afterAll, beforeAll, expect, setDefaultTimeout, test } from 'bun:test'
import type { AnyRouter } from '@tanstack/react-router'
import type { Browser, Page } from 'playwright-core'
import { bunApp } from '../support/apps'
import { button, field, panel } from '../support/browser'
import { launchBrowser } from '../support/chromium'
import { annotate, sweep } from '../support/keeping'
import { call, deploy } from '../support/packages'
import { signInCookie, startTeamServer, type TeamServer } from '../support/team'
import { run, save, step, steps } from '../support/workflows'
import { DESKTOP, faultsInTheDark, faultsOf, faultsOnAPhone } from './accessibility'

setDefaultTimeout(240_000)

declare const __TSR_ROUTER__: AnyRouter

const LABEL = 'Pier 4 anchor bolts, as built after the survey of the site'
const FORM = '/packages/steps/functions/square'
const STUDY = 'new?package=steps&function=square'
/** All pages share one palette, and these show most of it. */
const ALSO_IN_THE_DARK = /^\/(jobs|compare|workflow-runs\/|packages\/.*job=)/
const SIDEBAR = 'nav[aria-label=Tools]'

// A team's server, as it has every page.
let server: TeamServer
let browser: Browser
let page: Page
/** For each route: an address of it, and words that show once it has loaded. */
let visits: Record<string, [address: string, words: string]>
let jobId: string

beforeAll(async () => {
  ;[server, browser] = await Promise.all([startTeamServer([]), launchBrowser()])
  const { api } = server.users.admin
  await Promise.all([deploy(api, steps()), deploy(api, bunApp('desk'))])
  jobId = (await call(api, 'steps/square', { side: '12 mm' })).job_id
  const other = (await call(api, 'steps/square', { side: '16 mm' })).job_id
  const failed = (await call(api, 'steps/invert', { x: 0 })).job_id
  await call(api, 'steps/write', { x: 3, kind: 'csv' })
  await annotate(api, jobId, { starred: true, label: LABEL, tags: ['bridge'] })
  await save(api, 'chain', { a: step('add', { x: 'inputs.x' }) }, { x: { type: 'Integer' } })
  const ran = await run(api, 'chain', { x: 3 })
  const swept = await sweep(api, { package: 'steps', function: 'square' }, 'side', '1..3:3')
  await api.post('/schedules', {
    body: { name: 'leap', workflow: 'chain', inputs: { x: 1 }, cron: '0 0 29 2 *' },
  })
  await api.post('/organizations', { body: { slug: 'structures', display_name: 'Structures group' } })
  visits = {
    '/': ['/', LABEL],
    '/packages/$pkg': ['/packages/steps?tab=api', 'API reference'],
    '/packages/$pkg/functions/$fn': [`${FORM}?job=${jobId}`, 'Details'],
    '/apps/$name': ['/apps/desk', 'Address'],
    '/jobs': ['/jobs', LABEL],
    '/jobs/$id': [`/jobs/${failed}`, 'Traceback'],
    '/files': ['/files', 'table.csv'],
    '/compare': [`/compare?a=${jobId}&b=${other}`, 'The inputs differ'],
    '/workflows': ['/workflows', 'Completed'],
    '/workflows/$slug': ['/workflows/chain', 'Validate'],
    '/workflows/$slug/edit': ['/workflows/chain/edit', 'Validate'],
    '/workflows/$slug/runs/new': ['/workflows/chain/runs/new', 'Goal seek'],
    '/workflow-runs': ['/workflow-runs', 'Version 1'],
    '/workflow-runs/$id': [`/workflow-runs/${ran.id}?node=a`, 'Succeeded'],
    '/schedules': ['/schedules', 'leap'],
    '/schedules/new': ['/schedules/new?target=steps/square', 'Create schedule'],
    '/schedules/$id': ['/schedules/leap', 'Time zone'],
    '/storage': ['/storage', 'By package'],
    '/sweeps': ['/sweeps', '3 rows completed'],
    '/sweeps/new': [`/sweeps/${STUDY}`, 'Run the sweep'],
    '/seeks/new': [`/seeks/${STUDY}`, 'Find the'],
    '/sweeps/$id': [`/sweeps/${swept.id}`, 'Judged by'],
    '/deploy': ['/deploy', 'Repository URL'],
    '/sign-in': ['/sign-in', 'Password'],
    '/welcome': ['/welcome', 'This link has been used'],
    '/account': ['/account', 'Revoke'],
    '/organizations': ['/organizations', 'structures'],
    '/organizations/$slug': ['/organizations/structures', 'Add a member'],
    '/users': ['/users', 'Signs in with'],
    '/audit': ['/audit', 'organization.create'],
  }
  const context = await browser.newContext({
    baseURL: server.url,
    viewport: DESKTOP,
    reducedMotion: 'reduce',
  })
  const [name = '', value = ''] = (await signInCookie(server.url, 'admin')).split('=')
  await context.addCookies([{ name, value, url: server.url }])
  page = await context.newPage()
})
afterAll(() => Promise.all([browser?.close(), server?.stop()]))

/** Moves within the dashboard, which is far quicker than loading it again. */
async function visit(address: string, words: string): Promise<void> {
  await page.evaluate((href) => __TSR_ROUTER__.navigate({ href }), address)
  await page.locator('main').getByText(words).filter({ visible: true }).first().waitFor()
  await page.getByText('Loading…').first().waitFor({ state: 'detached' })
}

const focusIsOn = (selector: string) => page.locator(`:is(${selector}):focus`).waitFor()

test('every route passes axe and fits a phone', async () => {
  await page.goto('/')
  await page.getByText(LABEL).waitFor()
  const routes = await page.evaluate(() => Object.keys(__TSR_ROUTER__.routesByPath))
  expect(Object.keys(visits).toSorted()).toEqual(routes.toSorted())

  // Only a stranger is shown this one.
  const { '/sign-in': signIn = [], ...others } = visits
  await using stranger = await browser.newPage({ baseURL: server.url, viewport: DESKTOP })
  await stranger.goto(signIn[0] as string)
  await stranger.getByText(signIn[1] as string).waitFor()
  const faults = [...(await faultsOf(stranger)), ...(await faultsOnAPhone(stranger))].map(
    (fault) => `/sign-in: ${fault}`,
  )

  const missing = [
    ['/nowhere', 'There is no page'],
    ['/jobs/none', 'No job has'],
  ] as const
  for (const [address, words] of [...Object.values(others), ...missing]) {
    await visit(address, words)
    // This one redirects, and so ends on a page that has its own turn.
    if (address === visits['/workflows/$slug']?.[0]) continue
    const found = await faultsOf(page, address === '/' ? [] : [SIDEBAR])
    if (ALSO_IN_THE_DARK.test(address)) found.push(...(await faultsInTheDark(page)))
    // The editor is not made for a phone.
    if (!address.endsWith('/edit')) found.push(...(await faultsOnAPhone(page)))
    faults.push(...found.map((fault) => `${address}: ${fault}`))
  }
  expect(faults).toEqual([])
})

test('so do the API reference and a calculation note', async () => {
  for (const path of ['/docs', `/jobs/${jobId}/note`]) {
    // As a copy, since their own policy lets no script run, not even axe.
    await using copy = await page.context().newPage()
    await copy.setContent(await (await server.users.admin.api.send('GET', path)).text())
    // The reference is hundreds of entries alike.
    await copy.evaluate(() => {
      for (const entry of [...document.querySelectorAll('details')].slice(10)) entry.remove()
    })
    expect([...(await faultsOf(copy)), ...(await faultsOnAPhone(copy))]).toEqual([])
  }
})

test('the focus follows links, and comes back from dialogs and from a busy button', async () => {
  await page.goto('/jobs')
  await page.getByText(LABEL).waitFor()
  await page.keyboard.press('Tab')
  await focusIsOn('button:text-is("Skip to the page")')
  await page.keyboard.press('Enter')
  await focusIsOn('main')

  await page.getByRole('link', { name: LABEL }).press('Enter')
  await button(page, 'Note').waitFor()
  await focusIsOn('main')
  for (const keys of ['Enter', 'Control+k']) {
    await button(page, 'Note').press(keys)
    await page.getByRole('dialog').waitFor()
    expect(await faultsOf(page, [SIDEBAR])).toEqual([])
    await page.keyboard.press('Escape')
    await focusIsOn('button:has-text("Note")')
  }

  await page.locator(SIDEBAR).getByRole('link', { name: 'Square' }).last().press('Enter')
  await focusIsOn('main')
  await field(page, 'Side').fill('2 m')
  await button(page, 'Run').press('Enter')
  await panel(page, 'Result').getByText('Completed').waitFor()
  await focusIsOn('button[type=submit]')
})

test('what the Tab key reaches is not hidden under the Run button', async () => {
  await page.setViewportSize({ width: 375, height: 500 })
  await page.goto(FORM)
  const [last, bar] = [field(page, 'Unit of Side'), page.locator('form .sticky')]
  const bottomOf = () => last.evaluate((box) => box.getBoundingClientRect().bottom)
  // Within the window, so that a browser sees no need to scroll, and yet covered.
  await page.setViewportSize({ width: 375, height: Math.ceil(await bottomOf()) + 5 })
  await last.focus()
  expect(await bottomOf()).toBeLessThan(await bar.evaluate((box) => box.getBoundingClientRect().top))
})
