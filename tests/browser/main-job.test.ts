import { expect, test } from 'bun:test'
import { button, clipboard, field, panel, run, setUpDashboard, shown } from '../support/browser'

const dashboard = setUpDashboard({ examples: true })
const TENSION = '/packages/bolted-joint/functions/tension'

/** ISO 898-1: the force over the area of the diameter d − 0.9382 p. In N and mm, so MPa. */
const boltStress = (d: number, p: number, force: number) => force / ((Math.PI / 4) * (d - 0.9382 * p) ** 2)

test('a person opens the example, types 12 mm and 10 kN, and reads the stress in MPa', async () => {
  const page = await dashboard.open('/')
  await page.getByRole('main').getByRole('link', { name: 'Tension', exact: true }).click()
  await field(page, 'Diameter').fill('12 mm')
  await field(page, 'Force').fill('10 kN')
  await run(page)

  const expected = boltStress(12, 1.75, 10_000)
  expect(await shown(page, 'Stress')).toBe(`${expected.toFixed(1)} MPa`)
  expect(await page.title()).toBe('Tension · bolted-joint · Toolcrib')

  await button(page, 'Copy the exact value of Stress').click()
  const [number, unit] = (await clipboard(page)).split(' ')
  expect([Number(number), unit]).toEqual([expect.closeTo(expected, 9), 'MPa'])

  await page.getByLabel('Unit of Stress', { exact: true }).selectOption('ksi')
  expect(await shown(page, 'Stress')).toBe(`${(expected / 6.894757).toFixed(2)} ksi`)
})

test('the keyboard alone finds a tool and runs it', async () => {
  const page = await dashboard.open('/')
  await page.getByRole('navigation').getByRole('link', { name: 'Tension' }).waitFor()
  await page.keyboard.press('/')
  await page.keyboard.type('bolt tension')
  await page.keyboard.press('Enter')
  await field(page, 'Diameter').focus()
  for (const text of ['10', '10 kN']) {
    await page.keyboard.type(text)
    await page.keyboard.press('Tab')
    await page.keyboard.press('Tab')
  }
  await page.keyboard.press('Control+Enter')
  expect(await shown(page, 'Stress')).toBe('172.4 MPa')
})

test('wrong and missing inputs are all shown at their fields, and nothing is sent', async () => {
  const page = await dashboard.open(TENSION)
  const posts: string[] = []
  page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()))
  await field(page, 'Diameter').fill('12 kN')
  await button(page, 'Run').click()
  await page
    .locator('[data-path=diameter]')
    .getByText('diameter needs a Length, but 12 kN is a Force')
    .waitFor()
  await page.locator('[data-path=force]').getByText('force is missing').waitFor()
  expect(await page.evaluate(() => document.activeElement?.ariaLabel)).toBe('Diameter')
  expect(posts).toEqual([])
})

test('a result is marked while the form means something else', async () => {
  const page = await dashboard.open(TENSION)
  const mark = page.getByText('The form has changed since this result.')
  await field(page, 'Diameter').fill('12 mm')
  await field(page, 'Force').fill('10 kN')
  await run(page)
  expect(await mark.count()).toBe(0)
  await field(page, 'Force').fill('11 kN')
  expect(await mark.count()).toBe(1)
  await field(page, 'Force').fill('10000 N')
  expect(await mark.count()).toBe(0)
  await field(page, 'Unit of Force').selectOption('lbf')
  await button(page, 'Restore its inputs').click()
  expect([await field(page, 'Force').inputValue(), await mark.count()]).toEqual(['10 kN', 0])
})

test('at phone width the menu leads to a tool, and no page scrolls sideways', async () => {
  const page = await dashboard.open('/', { viewport: { width: 360, height: 740 } })
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth)
  await button(page, 'Menu').click()
  await page.getByRole('navigation').getByRole('link', { name: 'Tension' }).click()
  await field(page, 'Diameter').fill('10 mm')
  await field(page, 'Force').fill('10 kN')
  const job = await run(page)
  expect(await overflow()).toBe(0)
  for (const [path, title] of [
    ['/', 'Recent jobs'],
    [`/jobs/${job}`, 'Result'],
    ['/packages/bolted-joint', 'README'],
    ['/packages/bolted-joint/functions/bolt_group', 'Inputs'],
    ['/deploy', 'From git'],
  ]) {
    await page.goto(path)
    await panel(page, title).waitFor()
    await page.getByText('Loading…').last().waitFor({ state: 'detached' })
    expect([path, await overflow()]).toEqual([path, 0])
  }
})

test('the theme follows the system until one is chosen, and the choice lasts', async () => {
  const page = await dashboard.open('/', { colorScheme: 'dark' })
  const isDark = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)?.[0]) < 128)
  expect(await isDark()).toBe(true)
  await page.getByLabel('Light theme').check()
  await page.reload()
  expect(await isDark()).toBe(false)
})

test('an address that leads nowhere says so', async () => {
  dashboard.expectError('status of 404')
  const page = await dashboard.open('/packages/bolted-joynt')
  expect(await page.getByRole('alert').textContent()).toContain('bolted-joint')
  await page.goto('/no/such/page')
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Not found')
})
