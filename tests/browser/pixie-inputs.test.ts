import { beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import type { Locator, Page } from 'playwright-core'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { button, field, panel, paste, run, setUpDashboard } from '../support/browser'
import { getJob } from '../support/packages'
import { CHAT, HOSTILE, ODD_INPUTS } from './pixie-inputs'

const dashboard = setUpDashboard()
const GALLERY_FOLDER = join(import.meta.dir, '../../examples/gallery')
const GALLERY = '/packages/gallery/functions/run'
const ODD = '/packages/odd-inputs/functions/run'

beforeAll(async () => {
  const body = new FormData()
  body.set('file', await packFolder(GALLERY_FOLDER, DEFAULT_LIMITS), 'gallery.zip')
  await dashboard.server.api.post('/packages/from-zip', { body })
  await Promise.all([ODD_INPUTS, CHAT].map(dashboard.deploy))
})

/** Runs the form, and gives the inputs as the tool itself saw them. */
async function received(page: Page) {
  const { result } = await getJob(dashboard.server.api, await run(page))
  return JSON.parse(String(result?.received))
}

const file = (name: string, mimeType: string, text: string) => ({ name, mimeType, buffer: Buffer.from(text) })
const option = (page: Page, name: string) => page.getByRole('option', { name, exact: true })

async function retype(editor: Locator, text: string) {
  await editor.press('ControlOrMeta+a')
  await editor.page().keyboard.insertText(text)
}

/** Web Mercator, for a click at an offset in pixels from the middle of one of the gallery's maps. */
async function clickMap(map: Locator, right: number, down: number) {
  const { width, height } = await map.evaluate((element) => element.getBoundingClientRect().toJSON())
  await map.click({ position: { x: width / 2 + right, y: height / 2 + down } })
  const radiansPerPixel = (2 * Math.PI) / (256 * 2 ** 5)
  const y = Math.asinh(Math.tan((51.4545 * Math.PI) / 180)) - down * radiansPerPixel
  const degrees = (radians: number) => (radians * 180) / Math.PI
  return [degrees(Math.atan(Math.sinh(y))), -2.5879 + degrees(right * radiansPerPixel)]
}
const near = (points: number[][]) => points.map((point) => point.map((value) => expect.closeTo(value, 0.8)))

test('each input of the gallery sends the right JSON, and its job gives the form back', async () => {
  const page = await dashboard.open(GALLERY)
  const hosts = new Set()
  page.on('request', (request) => hosts.add(new URL(request.url()).host))
  const { inputs } = await Bun.file(join(GALLERY_FOLDER, 'tool.json')).json()
  expect(new Set(inputs.map(({ type }) => type)).size).toBe(28)
  const defaults = Object.fromEntries(
    inputs.flatMap((input) => ('default' in input ? [[input.key, input.default]] : [])),
  )
  expect(await received(page)).toEqual(defaults)

  await field(page, 'Project').fill('')
  await field(page, 'Span').fill('12500,5 mm')
  await field(page, 'Section').fill('60')
  await page.keyboard.press('Enter')
  await field(page, 'S275').check()
  await field(page, 'Pick Paint').fill('#ff8800')
  await field(page, 'Slider for Line load').press('ArrowRight')
  await field(page, 'Slider for Temperature range to').press('End')
  await field(page, 'Temperature range from').fill('-12,25')
  await field(page, 'Snow').check()
  await field(page, 'Service vehicle').click()
  await paste(field(page, 'Axles 1 Name'), 'Force (kN)\tname\tPosition (m)\r\n12,5\t"Two\nlines"\t3\r\n')
  await retype(field(page, 'Partial factors'), '{"permanent": 1.1, "notes": [null]}')
  await field(page, 'Inspected on').fill('2026-02-28')
  await field(page, 'Work starts at').fill('23:05')
  await field(page, 'Reopens').fill('2026-06-01T08:15')
  await field(page, 'Closure to').fill('2026-05-31')
  await field(page, 'Defects').fill('weld')
  await option(page, 'cracked weld').click()
  await field(page, 'Defects').pressSequentially('dent,not entered')
  await button(page, 'Remove corrosion from Defects').click()
  await field(page, 'Defects were found').uncheck()
  await field(page, 'Bearing').fill('ro')
  await option(page, 'Roller').click()
  await field(page, 'Remarks').fill('007\nØ 12')
  await retype(field(page, 'Method'), '# Plastic')
  await retype(field(page, 'Post-processing'), 'if x:')
  await page.keyboard.type('\ny = 1')
  await field(page, 'Survey').setInputFiles(file('levels.csv', 'text/csv', 'a,b'))
  await field(page, 'Photo').setInputFiles(file('deck.png', 'image/png', 'png'))
  await field(page, 'Tap test').setInputFiles(file('tap.mp3', 'audio/mpeg', 'mp3'))
  await field(page, 'Location latitude').fill('48,858370123')
  await field(page, 'Location longitude').fill('2.2945')
  const [north, west] = await clickMap(field(page, 'Map for Region'), -60, -40)
  const [south, east] = await clickMap(field(page, 'Map for Region'), 70, 50)
  const corners = []
  for (const [right, down] of [
    [0, -60],
    [80, 40],
    [-40, 40],
  ])
    corners.push(await clickMap(field(page, 'Map for Compound'), right, down))
  await field(page, 'Map for Boreholes').press('Enter')
  await button(page, 'Add to Boreholes').click()
  await paste(field(page, 'Boreholes 2 latitude'), '51,5\t-2\n52\t-1,25')

  const entered = await received(page)
  expect(entered).toEqual({
    project: '',
    span: 12.5005,
    section: 'IPE 600',
    grade: 275,
    paint: '#ff8800',
    load: 10.5,
    temperatures: [-12.25, 50],
    cases: ['crowd', 'snow'],
    has_vehicle: true,
    axles: [{ name: 'Two\nlines', position: 3, force: 12.5 }],
    factors: { permanent: 1.1, notes: [null] },
    inspected_on: '2026-02-28',
    starts_at: '23:05',
    reopens: '2026-06-01T08:15',
    closure: ['2026-04-06', '2026-05-31'],
    has_defects: false,
    defects: ['cracked weld', 'dent', 'not entered'],
    bearing: 'Roller',
    remarks: '007\nØ 12',
    method: '# Plastic',
    script: 'if x:\n    y = 1',
    survey: `data:text/csv;base64,${btoa('a,b')}`,
    photo: `data:image/png;base64,${btoa('png')}`,
    recording: `data:audio/mpeg;base64,${btoa('mp3')}`,
    location: [48.858370123, 2.2945],
    region: near([
      [south, west],
      [north, east],
    ]),
    compound: near(corners),
    boreholes: [...near([[51.4545, -2.5879]]), [51.5, -2], [52, -1.25]],
    revision: 'C',
  })
  // With no tile server, the maps are the bundled outline.
  expect(await field(page, 'Map for Region').locator('.base-map-land').count()).toBe(1)
  expect([...hosts].filter(Boolean)).toEqual([new URL(dashboard.server.url).host])

  const jobUrl = page.url()
  await page.goto(GALLERY)
  await panel(page, 'History')
    .locator(`a[href$="${new URL(jobUrl).search}"]`)
    .click()
  await panel(page, 'Inputs').getByText('levels.csv').waitFor()
  expect(await page.getByText('The form has changed').count()).toBe(0)
  expect(await received(page)).toEqual(entered)
})

test('groups gather their inputs, and a hidden input that lacks a value comes out', async () => {
  const page = await dashboard.open(ODD)
  const inputs = panel(page, 'Inputs')
  await field(page, 'Mode').waitFor()
  const group = inputs.getByRole('group', { name: HOSTILE, exact: true })
  expect(await group.locator('label[title]').allTextContents()).toEqual(['Mode', HOSTILE])
  await field(page, 'Mode').selectOption({ label: 'Two' })
  expect(await group.locator('label[title]').allTextContents()).toEqual(['Mode', 'Gap', HOSTILE])
  await field(page, 'Mode').selectOption({ label: HOSTILE })
  expect(await field(page, 'Gap').count()).toBe(0)

  await button(page, 'Run').click()
  await inputs.getByText('gap is missing').waitFor()
  await field(page, 'Gap').fill('99')
  await inputs.getByText('outside the range').waitFor()
  expect(await received(page)).toEqual({
    mode: '2',
    gap: 99,
    note: '',
    scans: null,
    photo: null,
    stay: { from: '2026-01-01', to: '2026-01-02' },
  })

  // The split layout: Run above the fields, and the result below them.
  await page.evaluate(() => scrollTo(0, 0))
  const parts = [button(page, 'Run'), field(page, 'Mode'), field(page, 'Due'), panel(page, 'Result')]
  const tops = await Promise.all(
    parts.map((part) => part.evaluate((element) => element.getBoundingClientRect().top)),
  )
  expect(tops).toEqual(tops.toSorted((a, b) => a - b))
})

test('several files, an unfinished date, and script in labels, options and file names', async () => {
  const page = await dashboard.open(ODD)
  const inputs = panel(page, 'Inputs')
  await field(page, 'Mode').selectOption({ label: 'Two' })
  await field(page, 'Gap').fill('0.2')
  await field(page, 'Gap').press('ArrowUp')
  await field(page, 'Scans').setInputFiles([
    file(`${HOSTILE}.txt`, 'text/plain', 'one'),
    file('large.txt', 'text/plain', 'x'.repeat(2000)),
    file('other.pdf', 'application/pdf', 'x'),
    file('TWO.TXT', 'text/plain', 'two'),
  ])
  await inputs.getByText(`${HOSTILE}.txt`).waitFor()
  await inputs
    .getByText(/large.txt is .* above its limit.*other.pdf is not among the accepted files/s)
    .waitFor()
  await field(page, 'Stay to').fill('2026-01-09')
  await field(page, 'Due').press('1')
  await button(page, 'Run').click()
  await inputs.getByText('This is unfinished').waitFor()
  await field(page, 'Due').fill('2026-03-01')

  const entered = await received(page)
  expect(entered).toMatchObject({
    mode: 2,
    gap: 0.3,
    scans: ['one', 'two'].map((text) => `data:text/plain;base64,${btoa(text)}`),
    stay: { from: '2026-01-01', to: '2026-01-09' },
    due: '2026-03-01',
  })
  expect(await page.locator('img[src="x"]').count()).toBe(0)
  await page.reload()
  await inputs.getByText('File (text/plain)').first().waitFor()
  expect(await received(page)).toEqual(entered)
})

test('a chat streams, outlasts a reload, and can be cancelled and cleared', async () => {
  const page = await dashboard.open('/packages/echo-chat/functions/run')
  const chat = panel(page, 'Conversation')
  const turns = () => chat.getByRole('article').allTextContents()
  async function say(text: string, reply: string) {
    await chat.getByLabel('Message', { exact: true }).fill(text)
    await button(chat, 'Send').click()
    await chat.getByRole('article', { name: 'Reply' }).getByText(reply, { exact: true }).waitFor()
  }

  await field(page, 'Tone').fill('dry')
  await say('2*3*4', 'dry: 2*3*4 after u, 0')
  await say('wait', 'dry: wait after uau, 0')
  await button(chat, 'Cancel').waitFor()
  const sofar = ['2*3*4', 'dry: 2*3*4 after u, 0', 'wait', 'dry: wait after uau, 0']
  await page.reload()
  await chat.getByText('dry: wait').waitFor()
  expect(await turns()).toEqual(sofar)

  await button(chat, 'Cancel').click()
  await say(HOSTILE, `dry: ${HOSTILE} after uauau, 0`)
  expect((await turns()).slice(0, 4)).toEqual(sofar)

  await button(chat, 'Clear').click()
  await chat.getByText('Write a message to start').waitFor()
  await say('again', 'dry: again after u, 0')
  expect(await turns()).toHaveLength(2)
})
