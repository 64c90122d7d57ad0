import { expect, test } from 'bun:test'
import { button, field, panel, run, setUpDashboard, shown } from '../support/browser'

const dashboard = setUpDashboard()

const SCRIPT = `def area(width, height):
    """Area of a <b>plate</b>."""
    return width * height

def mass(volume, density=7850.0):
    return volume * density
`

test('a dropped script asks for its entry point, and is then deployed and run', async () => {
  dashboard.expectError('status of 422')
  const page = await dashboard.open('/deploy')
  const drop = (name: string, text: string) =>
    page
      .getByLabel('File to import')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })
  await drop('old.py', 'print "hello"')
  await page.getByRole('alert').getByText('old.py:1: this is not valid Python 3').waitFor()

  await drop('Plate Sums.py', SCRIPT)
  await page.getByLabel('area Area of a <b>plate</b>.').check()
  await button(page, 'Import').click()
  await page.getByText('Made a package with 1 function: area.').waitFor()
  await panel(page, 'Report').waitFor()
  const saving = page.waitForEvent('download')
  await button(page, 'Download').click()
  expect((await saving).suggestedFilename()).toBe('plate-sums.zip')

  await page.getByLabel('Package name').fill('plates')
  await button(page, 'Deploy').click()
  await page.getByText('Deployed plates 0.1.0 with 1 function.').waitFor()
  await page.locator('nav a[href="/packages/plates/functions/area"]').click()
  await field(page, 'Width').fill('2.5')
  await field(page, 'Height').fill('3')
  await run(page)
  expect(await shown(page, 'Result')).toBe('7.5')
})
