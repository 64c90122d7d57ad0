import { beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { appOnce, bunApp, getApp, running, textOf, visit } from '../support/apps'
import { button, panel, setUpDashboard } from '../support/browser'
import { eventually } from '../support/eventually'

const dashboard = setUpDashboard()
const MARKUP = '<img src=x onerror=alert(1)>'

/** A tool on the kit whose page is drawn in the browser. */
const PROBE = {
  'package.json': JSON.stringify({
    name: 'probe',
    scripts: { toes: 'bun index.tsx' },
    toes: { tool: 'Probe tab' },
  }),
  'tsconfig.json': '{"compilerOptions": {"jsx": "react-jsx", "jsxImportSource": "hono/jsx"}}',
  'index.tsx': "import { Hype } from 'hype'\nexport default new Hype({ ok: true }).defaults",
  'src/css/main.css': 'body { margin: 0 }',
  'src/pages/index.tsx': `import { ToolScript } from '@because/toes/tools'
    export default <><ToolScript /><div id="box" style="height: 300px" /></>`,
  'src/pages/no-doctype.tsx': `import { ToolScript } from '@because/toes/tools'
    export default ({ c }) =>
      c.html(<html><body style="margin: 0"><ToolScript /><div id="box" style="height: 200px" /></body></html>)`,
  'src/client/main.tsx': `import { define } from 'forge'
    import { useState } from 'hono/jsx'
    import { render } from 'hono/jsx/dom'
    const Field = define('Field', {
      parts: { Input: { base: 'input' } },
      variants: { filled: { parts: { Input: { width: 123 } } } },
      render: ({ props, parts: { Root, Input } }) => <Root><Input onInput={props.onInput} /></Root>,
    })
    function Page() {
      const [text, setText] = useState('')
      return <Field filled={text !== ''} onInput={(event) => setText(event.target.value)} />
    }
    render(<Page />, document.getElementById('box'))`,
}

beforeAll(async () => {
  const { server } = dashboard
  for (const folder of ['examples/bolted-joint', 'examples/bolt-desk', 'examples/code']) {
    const body = new FormData()
    body.set('file', await packFolder(join(import.meta.dir, '../..', folder), DEFAULT_LIMITS), 'a.zip')
    await server.api.post('/packages/from-zip', { body })
  }
  await server.api.post('/apps', { body: { name: 'single', template: 'spa' } })
  await dashboard.deploy(PROBE)
  const files = {
    [`docs/${MARKUP}.txt`]: MARKUP,
    'cron/tidy.ts': "export const schedule = 'week'\nexport default async () => {}",
  }
  const routes = "if (url.pathname === '/say') console.log(url.searchParams.get('text'))"
  await dashboard.deploy(bunApp('plain', { says: 'first', routes, files }))
  for (const name of ['bolt-desk', 'code', 'single', 'probe', 'plain']) await running(server, name)
})

const openApp = async (name: string) => dashboard.open((await getApp(dashboard.server, name)).url)
const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true })
const frameOf = (page: Page, title: string) => page.locator(`iframe[title="${title}"]`)
const sidebarLink = (page: Page, name: string) => page.getByRole('navigation').getByRole('link', { name })

test('the bolt app gives 172.4 MPa for M10 and 10 kN, and says why it refuses a mass', async () => {
  const page = await openApp('bolt-desk')
  await page.getByLabel('Thread').selectOption('M10')
  await page.getByLabel('Force').fill('10 kN')
  await button(page, 'Check').click()
  // 10 kN on π/4 (10 − 0.9382 × 1.5)² mm².
  expect(await page.locator('output').textContent()).toBe('172.4 MPa')
  await page.getByLabel('Force').fill('10 kg')
  await button(page, 'Check').click()
  expect(await page.getByRole('alert').textContent()).toContain('kg')
  expect(await page.locator('output').count()).toBe(0)
})

test('the spa template renders, reacts and routes', async () => {
  const page = await openApp('single')
  await button(page, 'Count: 0').click()
  const colour = await button(page, 'Count: 1').evaluate((node) => getComputedStyle(node).backgroundColor)
  expect(colour).toBe('rgb(23, 112, 60)')
  await page.getByRole('link', { name: 'About' }).click()
  await page.getByText('The browser draws these pages').waitFor()
  await page.reload()
  await page.getByText('The browser draws these pages').waitFor()
})

test('the code tab shows names and contents as text, and follows the theme', async () => {
  const page = await dashboard.open('/packages/plain', { colorScheme: 'light' })
  await page.getByRole('link', { name: 'Go to the app' }).click()
  await tab(page, 'code').click()
  const code = frameOf(page, 'code for plain').contentFrame()
  await code.getByRole('link', { name: 'docs/' }).click()
  await code.getByRole('link', { name: `${MARKUP}.txt` }).click()
  expect(await code.locator('code').textContent()).toBe(MARKUP)
  expect(await code.locator('img').count()).toBe(0)

  const background = () => code.locator('body').evaluate((body) => getComputedStyle(body).backgroundColor)
  expect(await background()).toBe('rgb(255, 255, 255)')
  await page.getByTitle('Dark theme').click()
  await eventually(async () => (await background()) === 'rgb(24, 28, 33)')
  await code.getByRole('link', { name: 'plain' }).click()
  await code.getByRole('link', { name: 'package.json' }).waitFor()
  await code.locator('html[data-theme=dark]').waitFor()
})

test('a tool whose page has no doctype grows and shrinks its frame too', async () => {
  const page = await dashboard.open('/apps/plain?tab=tool-probe')
  const frame = frameOf(page, 'Probe tab for plain')
  const box = frame.contentFrame().locator('#box')
  const reaches = (height: number) => eventually(async () => (await frame.boundingBox())?.height === height)
  await reaches(300)
  await box.evaluate(() => location.assign('/no-doctype'))
  await reaches(200)
  expect(await box.evaluate(() => document.compatMode)).toBe('BackCompat')
  for (const height of [900, 100]) {
    await box.evaluate((node, pixels) => node.style.setProperty('height', `${pixels}px`), height)
    await reaches(height)
  }
})

test('a tool keeps its state, sizes its own frame, and opens another tool', async () => {
  const page = await dashboard.open('/apps/plain?tab=tool-probe')
  const frame = frameOf(page, 'Probe tab for plain')
  const [input, box] = ['input', '#box'].map((selector) => frame.contentFrame().locator(selector))
  const reaches = (height: number) => eventually(async () => (await frame.boundingBox())?.height === height)
  const post = (message: object) => box.evaluate((_, data) => parent.postMessage(data, '*'), message)
  // The first letter changes a variant, and the field must keep its focus.
  await input.pressSequentially('kept')
  expect(await input.evaluate((node) => getComputedStyle(node).width)).toBe('123px')
  for (const height of [900, 920, 940, 960, 200]) {
    await box.evaluate((node, to) => node.style.setProperty('height', `${to}px`), height)
    await reaches(height)
    await box.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
    )
  }

  await page.evaluate(() => postMessage({ type: 'resize-iframe', height: 55 }, '*'))
  await post({ type: 'navigate-tool', tool: 'code', params: { file: 'package.json' } })
  await frameOf(page, 'code for plain').contentFrame().getByText('"name": "plain"').waitFor()
  expect(await tab(page, 'code').getAttribute('aria-selected')).toBe('true')

  await sidebarLink(page, 'single').click()
  await page.getByRole('heading', { name: 'single' }).waitFor()
  await tab(page, 'Probe tab').click()
  expect(await frameOf(page, 'Probe tab for single').contentFrame().locator('input').inputValue()).toBe('')
  await page.goBack()
  await page.getByRole('heading', { name: 'plain' }).waitFor()
  await tab(page, 'Probe tab').click()
  expect(await input.inputValue()).toBe('kept')
  await reaches(200)
})

test('a frame follows a link to TOES_URL, also when the dashboard was opened by another name', async () => {
  const { url } = dashboard.server
  const page = await dashboard.open(`${url.replace('127.0.0.1', 'localhost')}/apps/plain?tab=tool-probe`)
  const frame = frameOf(page, 'Probe tab for plain').contentFrame()
  await frame.locator('input').evaluate((_, to) => location.assign(to), `${url}/tool/code?app=plain`)
  expect(await frame.getByRole('navigation').textContent()).toBe('plain')
})

test("an app's page cannot drive the dashboard's API", async () => {
  const { server } = dashboard
  dashboard.expectError('CORS')
  dashboard.expectError('Failed to load resource')
  const page = await openApp('single')
  const stop = `${server.url}/api/apps/plain/stop`
  const outcomes = await page.evaluate(async (url) => {
    const outcome = (reply: Promise<Response>) => reply.then(({ status }) => status).catch(() => 'blocked')
    return [
      await outcome(fetch(url.replace('/stop', '/env'))),
      await outcome(fetch(url, { method: 'POST', mode: 'no-cors' })),
      await outcome(fetch('/api/apps/plain/stop', { method: 'POST' })),
    ]
  }, stop)
  expect(outcomes).toEqual(['blocked', 0, 404])
  await page.setContent(`<form method="post" action="${stop}"><button>Send</button></form>`)
  await button(page, 'Send').click()
  await page.getByText('may not use this server').waitFor()
  expect((await getApp(server, 'plain')).state).toBe('running')
})

test('the page shows the log, sets a variable, rolls back, stops and starts', async () => {
  const { server } = dashboard
  const page = await dashboard.open('/apps/plain')
  await page.getByRole('log').waitFor()
  await visit(server, 'plain', `/say?${new URLSearchParams({ text: MARKUP })}`)
  await page.getByRole('log').getByText(MARKUP).waitFor()

  await tab(page, 'Cron jobs').click()
  await panel(page, 'Cron jobs').getByText('tidy').first().waitFor()

  await tab(page, 'Settings').click()
  const variables = panel(page, 'Variables')
  await variables.getByLabel('Name of another variable').fill('SHADE')
  await variables.getByLabel('Value of another variable').fill('dark blue')
  await button(variables, 'Add').click()
  await variables.getByLabel('Value of SHADE').waitFor()
  expect(JSON.parse(await textOf(server, 'plain', '/env')).SHADE).toBe('dark blue')

  await dashboard.deploy(bunApp('plain', { says: 'second' }))
  await tab(page, 'Versions').click()
  await button(page, 'Roll back to 1').click()
  await button(page, 'Switch to 2').waitFor()
  expect(await textOf(server, 'plain')).toBe('first')

  await button(page, 'Stop').click()
  await sidebarLink(page, 'plain Stopped').waitFor()
  await button(page, 'Start').click()
  await sidebarLink(page, 'plain Running').waitFor()
  const { pid, url } = await getApp(server, 'plain')
  await button(page, 'Restart').click()
  await appOnce(server, 'plain', (app) => app.state === 'running' && app.pid !== pid)
  expect(await page.getByRole('link', { name: 'Open', exact: true }).getAttribute('href')).toBe(url)
})
