import { beforeAll, expect, test } from 'bun:test'
import { button, field, panel, run, setUpDashboard, shown } from '../support/browser'
import { doubler } from './packages'

const dashboard = setUpDashboard({ env: { TOOLCRIB_SANDBOX: 'off' } })
const TOOL = '/packages/plain/functions/double'

beforeAll(() => dashboard.deploy(doubler('plain', '1.0.0', 'mm')))

test('a job that ran without the sandbox is marked', async () => {
  const page = await dashboard.open(TOOL)
  await field(page, 'Length').fill('1')
  await run(page)
  expect(await panel(page, 'Result').getByText('No sandbox').count()).toBe(1)
})

test('while the server cannot be reached the page says so, and nothing typed is lost', async () => {
  dashboard.expectError('ERR_INTERNET_DISCONNECTED')
  const page = await dashboard.open(TOOL)
  await field(page, 'Length').fill('4 cm')
  await page.context().setOffline(true)
  await button(page, 'Run').click()
  await panel(page, 'Inputs').getByText('The server does not answer').waitFor()
  await page.context().setOffline(false)
  await run(page)
  expect(await shown(page, 'Doubled')).toBe('80 mm')
})
