import { beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { button, clipboard, panel, setUpDashboard } from '../support/browser'
import { eventually } from '../support/eventually'
import { call } from '../support/packages'
import { boxes, decodedSizes, output, texts, yReader } from './outputs'

// An IPE 500 over 12 m under 10 kN/m: M = wL²/8 = 180 kN·m, σ = 93.361 MPa, δ = 5wL⁴/384EI = 26.675 mm.

const dashboard = setUpDashboard()
const [BLUE, ORANGE] = ['#16789a', '#d9730d']
let jobPage: string

beforeAll(async () => {
  const body = new FormData()
  body.set('file', await packFolder(join(import.meta.dir, '../../examples/gallery'), DEFAULT_LIMITS), 'a.zip')
  await dashboard.server.api.post('/packages/from-zip', { body })
  jobPage = `/jobs/${(await call(dashboard.server.api, 'gallery/run')).job_id}`
})

const holding = (...items) => expect.arrayContaining(items)
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits))
const open = () => dashboard.open(jobPage, { viewport: { width: 1500, height: 900 } })

test('numbers, text, lists and files', async () => {
  const page = await open()
  const textOf = async (key, selector, tab?) => texts(await output(page, key, tab), selector)
  expect(await textOf('verdict', 'dd p')).toEqual(['Mill Lane footbridge: IPE 500 is adequate.'])
  expect(await textOf('stress', 'dd:has(data)')).toEqual(['93.4MPa'])
  expect(await textOf('utilisation', 'data')).toEqual(['26.3%'])
  expect(await textOf('second_moment', 'data')).toEqual(['4.820e-4'])
  expect(await textOf('cost', 'data')).toEqual(['£2,013.54'])
  expect(await textOf('passes', 'dd p')).toEqual(['Within span/360'])
  expect(await textOf('inspected', 'dd:has([role=progressbar])')).toEqual(['18 of 24 joints75%'])
  await button(page, 'Copy the exact value of Bending stress').click()
  expect(await clipboard(page)).toStartWith('93.36099585062')
  const [stress, utilisation] = await boxes(
    panel(page, 'Result'),
    '[data-value=stress], [data-value=utilisation]',
  )
  expect([utilisation.y, utilisation.x > stress.x]).toEqual([stress.y, true])

  expect(await textOf('summary', 'td')).toEqual([
    'Stress (MPa)',
    '93.4',
    '355',
    'Deflection (mm)',
    '26.7',
    '33.3',
  ])
  expect(await textOf('formula', 'mfrac > mrow')).toEqual(['5wL4', '384EI'])
  await page.waitForFunction(() =>
    [...document.fonts].some((font) => font.family === 'KaTeX_Math' && font.status === 'loaded'),
  )
  expect(await textOf('received', 'code .text-good')).toContain('"IPE 500"')
  expect(await textOf('properties', 'dd data')).toEqual(['500', '90.7', '11.52'])
  expect((await textOf('commentary', 'dd p', 'Commentary'))[0]).toContain('resonates at 11.5 Hz')
  expect(await textOf('changes', 'tr', 'Changes')).toEqual(
    holding('2-Girder: IPE 360', '2+Girder: IPE 500', '33 Deck: oak, 50 mm'),
  )
  expect(await textOf('solver', '.text-warn', 'Solver log')).toEqual([
    '2026-03-02 09:15:02 WARNING Gauge 6 gave no reading',
  ])
  expect((await textOf('history', 'li', 'History'))[1]).toBe('2004-09-01Deck replaced')
  expect(await textOf('parts', 'li li li')).toEqual(['Posts', 'Handrail'])

  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'stations.csv' }).click(),
  ])
  expect(await Bun.file(await saved.path()).text()).toContain('6.0,0.0,180.0,26.67')
})

test('the table sorts, filters, pages and copies', async () => {
  const page = await open()
  const table = await output(page, 'stations')
  const positions = () => texts(table, 'td:first-child')
  expect(await positions()).toHaveLength(25)
  await button(table, 'Next rows of Stations').click()
  expect(await positions()).toEqual(Array.from({ length: 24 }, (_, step) => (6.25 + step / 4).toFixed(2)))

  await button(table, 'Moment (kN·m)').dblclick()
  expect(await texts(table, 'tr:first-child td')).toEqual(['6.00', '0.0', '180.000', '26.6746', '100.00%'])
  await table.getByLabel('Filter Stations').fill('135.0')
  await table.getByText('2 of 49 rows').waitFor()
  expect(await positions()).toEqual(['3.00', '9.00'])

  await button(table, 'Copy all the rows of Stations').click()
  expect((await clipboard(page)).split('\n')[2]).toStartWith('0.25\t57.5\t14.6875\t1.77')
})

test('charts on axes', async () => {
  const page = await open()
  const line = await output(page, 'deflection')
  const [curve] = await boxes(line, `path[stroke="${BLUE}"][stroke-linejoin="bevel"]`)
  expect((await yReader(line, 0, 30))(curve.y - curve.height / 2)).toBeCloseTo(26.7, 0)
  expect(await texts(line, 'text')).toEqual(
    holding('Deflection (mm)', 'Position (m)', 'Calculated', 'Measured'),
  )
  await page.mouse.move(curve.x, curve.y)
  await line.getByText('Calculated: 26.6745').waitFor()
  await line.getByText('The gauge at three quarters of the span gave no reading.').waitFor()
  await line.getByText('Data', { exact: true }).click()
  expect(await texts(line, 'tr:nth-child(25) td')).toEqual(['6.00', '26.6746', '25.6076'])

  const area = await output(page, 'moment', 'Moment')
  const [fill] = await boxes(area, 'path[fill-opacity="0.18"]')
  expect((await yReader(area, 0, 90))(fill.y - fill.height / 2)).toBeCloseTo(180, -0.5)

  // Deflections go as 1/I.
  const bars = await boxes(await output(page, 'sections', 'Sections'), `path[fill="${ORANGE}"]`)
  expect(bars.slice(0, 4).map(({ height }) => bars[0].height / height)).toEqual(
    near([1, 33740 / 23130, 48200 / 23130, 92080 / 23130], 1),
  )

  const scatter = await output(page, 'fatigue', 'Fatigue')
  const decades = await yReader(scatter, 10, 100)
  const welds = (await boxes(scatter, `path[fill="${BLUE}"]`)).slice(0, 18)
  expect([0, 9, 17].map((index) => 10 ** (1 + (decades(welds[index].y) - 10) / 90))).toEqual(
    near([90, 180, 288], -1),
  )

  const histogram = await output(page, 'strengths', 'Yield tests')
  const count = await yReader(histogram, 0, 40)
  const bins = await boxes(histogram, `path[fill="${BLUE}"]`)
  expect(
    bins.reduce((sum, { y, height }) => sum + count(y - height / 2) - count(y + height / 2), 0),
  ).toBeCloseTo(200, -0.5)

  // The bottom flange has the thinnest coat, and the widest spread.
  const [top, web, bottom] = await boxes(await output(page, 'coating', 'Coating'), `path[stroke="${BLUE}"]`)
  expect([web.y < top.y, top.y < bottom.y, bottom.height > 2 * web.height]).toEqual([true, true, true])

  const field = await output(page, 'stress_field', 'Stress field')
  const [[pulled], [pushed]] = [
    await boxes(field, 'path[fill="rgb(179,52,43)"]'),
    await boxes(field, 'path[fill="rgb(28,95,150)"]'),
  ]
  expect([pulled.x - pushed.x, pulled.y > pushed.y]).toEqual([expect.closeTo(0), true])
  expect(await texts(field, 'text')).toEqual(holding('93.361 MPa', '-93.361 MPa'))

  const gap = await output(page, 'gap', 'Joint gap')
  expect([
    (await boxes(gap, `path[stroke="${BLUE}"]`)).length,
    (await boxes(gap, `path[stroke="${ORANGE}"]`)).length,
  ]).toEqual([4, 6])

  // In days.
  const tasks = await boxes(await output(page, 'programme', 'Programme'), `path[fill="${BLUE}"]`)
  expect(tasks.map(({ width }) => (14 * width) / tasks[2].width)).toEqual(near([4, 7, 14, 11, 9], 0))
})

test('charts of parts and links, enlarged and in the dark', async () => {
  const page = await open()
  expect(await texts(await output(page, 'mass', 'Mass'), 'text')).toEqual(
    holding('Girder', '1088.4 kg (55.7%)', '60 kg (3.1%)'),
  )
  expect(await texts(await output(page, 'load_path', 'Load path'), 'text')).toEqual(
    holding('Deck', '108 kN', '120 kN', '60 kN'),
  )

  const budget = await output(page, 'budget', 'Budget')
  expect(await texts(budget, 'text')).toEqual(holding('Materials: £7,500.00', 'Steel', '£4,000.00'))
  const [steel, oak] = (await boxes(budget, `path[fill="${BLUE}"]`)).map(
    ({ width, height }) => width * height,
  )
  expect(steel / oak).toBeCloseTo(4000 / 2600, 1)

  // Cost is the upright axis: 9 for a repair, and 4 for a new bridge.
  const radar = await output(page, 'options', 'Options')
  const [repair, renewal] = (await boxes(radar, '[fill-opacity="0.12"]')).map(
    ({ y, height }) => y - height / 2,
  )
  expect(repair).toBeLessThan(renewal - 30)
  expect(await texts(radar, 'text')).toEqual(holding('Cost', 'Carbon', 'Repair'))

  const bracing = await output(page, 'bracing', 'Bracing')
  const [a, , , d, e] = await boxes(bracing, `path[fill="${BLUE}"]`)
  expect([e.x - a.x, a.y - e.y].map((pixels) => (12 * pixels) / (d.x - a.x))).toEqual(near([2, 3], 1))

  await button(bracing, 'Enlarge Bracing').click()
  const large = await boxes(page.getByRole('dialog'), `path[fill="${BLUE}"]`)
  expect(large[3].x - large[0].x).toBeGreaterThan(2 * (d.x - a.x))
  await page.keyboard.press('Escape')
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await boxes(bracing, 'path[fill="#62b8d6"]')).toHaveLength(7)
})

test('maps, pictures, sound and film', async () => {
  const page = await open()
  const drawn = '.leaflet-overlay-pane path'
  const suppliers = await output(page, 'suppliers', 'Suppliers')
  const [site, mill, sawmill] = await boxes(suppliers, drawn)
  expect([(mill.x - site.x) / (sawmill.x - site.x), mill.y < sawmill.y]).toEqual([
    expect.closeTo(1.9 / -1.1, 1),
    true,
  ])
  expect(await texts(suppliers, '.leaflet-tooltip')).toEqual(['Site', 'Steel mill', 'Sawmill'])

  const heat = (await output(page, 'corrosion', 'Corrosion reports')).locator('canvas')
  const covered = await heat.evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    return data.filter((alpha, index) => index % 4 === 3 && alpha > 100).length / (data.length / 4)
  })
  expect(covered).toBeWithin(0.02, 0.3)

  const delivery = await output(page, 'delivery', 'Delivery')
  const [route, start, , end] = await boxes(delivery, drawn)
  expect([route.width, route.height]).toEqual(near([start.x - end.x, end.y - start.y], -0.5))
  expect(await texts(delivery, '.leaflet-tooltip')).toEqual(['Start: Steel mill', 'Paint shop', 'End: Site'])

  const [west, east] = await boxes(await output(page, 'zones', 'Depot areas'), drawn)
  expect([west.x < east.x, west.width / east.width]).toEqual([true, expect.closeTo(2.6 / 3.4, 1)])

  const wind = await output(page, 'wind', 'Wind')
  await wind.locator('path[fill="rgb(35,42,99)"]').hover()
  expect(await texts(wind, '.leaflet-tooltip')).toEqual(['North: 24 m/s'])

  expect(await decodedSizes(await output(page, 'drawing'))).toEqual(['480×200'])
  const modes = await output(page, 'modes', 'Modes')
  expect([await decodedSizes(modes), await texts(modes, 'figcaption')]).toEqual([
    Array(3).fill('480×200'),
    ['11.5 Hz', '46.1 Hz', '103.7 Hz'],
  ])

  const sag = await output(page, 'sag', 'Sag')
  expect(await decodedSizes(sag)).toHaveLength(2)
  await sag.getByRole('slider').fill('20')
  expect(
    await sag.getByAltText('Sag, before').evaluate((image) => image.parentElement.style.clipPath),
  ).toContain('80%')

  for (const [key, tab, seconds] of [
    ['ring', 'Ring', 1],
    ['vibration', 'Vibration', 2],
  ] as const) {
    const player = (await output(page, key, tab)).locator('audio, video')
    expect(await eventually(() => player.evaluate((media: HTMLMediaElement) => media.duration || null))).toBe(
      seconds,
    )
  }
})
