import { expect, test } from 'bun:test'
import { button, panel, setUpDashboard } from '../support/browser'
import { call, pythonPackage } from '../support/packages'

const dashboard = setUpDashboard()

test('a secret is set and cleared on the settings page, and never shown', async () => {
  const code = 'import os\ndef length():\n    return len(os.environ.get("API_KEY", ""))\n'
  const secrets = [{ key: 'API_KEY', description: 'For the material database', required: true }]
  await dashboard.deploy(pythonPackage('keyed', code, { manifest: { secrets } }))
  const length = async () => (await call(dashboard.server.api, 'keyed/length')).result?.result
  const page = await dashboard.open('/packages/keyed')
  await page.getByRole('link', { name: 'Open settings' }).click()
  const box = panel(page, 'Secrets')
  await box.getByLabel('Value of API_KEY').fill('hunter2')
  await button(box, 'Set').click()
  await button(box, 'Replace').waitFor()
  expect(await length()).toBe(7)
  expect(await box.getByLabel('Value of API_KEY').inputValue()).toBe('')
  expect(await page.content()).not.toContain('hunter2')

  await button(box, 'Clear').click()
  await button(page, 'Clear it').click()
  await box.getByText('Required, not set').waitFor()
  expect(await length()).toBe(0)
})
