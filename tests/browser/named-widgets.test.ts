import { afterAll, beforeAll, expect, test } from 'bun:test'
import type { Page } from 'playwright-core'
import type { JobView } from '../../src/api/schemas/jobs'
import { button, field, panel, paste, run, setUpDashboard } from '../support/browser'
import { pythonPackage } from './packages'

const TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
const tiles = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  fetch: () => new Response(TILE, { headers: { 'Content-Type': 'image/svg+xml' } }),
})
afterAll(() => tiles.stop(true))

const CREDIT = '<b>Own tiles</b>'
const dashboard = setUpDashboard({
  env: { TOOLCRIB_MAP_TILES: `${tiles.url}{z}/{x}/{y}.svg`, TOOLCRIB_MAP_ATTRIBUTION: CREDIT },
})

const SPRINGS = pythonPackage(
  'springs',
  `
  curve:
    handler: tool:curve
    inputs:
      travel: { type: Length, default: 0.0123456789, widget: { type: slider, min: 0, max: 0.05, step: 0.001 } }
      springs: { type: "list[{ name: String, rate: Float, free: Length }]", widget: table }
    outputs:
      chart: { type: Object, widget: { type: chart_line, x_label: Travel } }
      loads: { type: "list[{ name: String, force: Force }]", widget: table }
  locate:
    handler: tool:locate
    inputs:
      site: { type: "list[Float]", widget: { type: map_point, default_center: [51.45, -2.59], default_zoom: 5 } }
  stack:
    handler: tool:stack
    inputs:
      plates: { type: "list[{ name: String, thickness: Length, coated: Boolean }]" }
    outputs:
      total: { type: Length }`,
  `def curve(travel, springs):
    return {
        "chart": {"x": [0, travel], "series": [{"name": s["name"], "y": [0, s["rate"] * travel]} for s in springs]},
        "loads": [{"name": s["name"], "force": s["rate"] * travel} for s in springs],
    }

def locate(site):
    return site

def stack(plates):
    return {"total": sum(plate["thickness"] for plate in plates)}
`,
)
const CURVE = '/packages/springs/functions/curve'

beforeAll(() => dashboard.deploy(SPRINGS))

const inputsOf = async (page: Page) =>
  (await dashboard.server.api.get<JobView>(`/jobs/${await run(page)}`)).inputs

test('a plain function takes a slider and a table, and returns a chart and a table', async () => {
  const page = await dashboard.open(CURVE)
  await paste(
    field(page, 'Springs 1 Name'),
    'Free (mm)\tName\tRate\r\n40,5\tSoft\t2000\r\n2 in\tHard\t5 000\r\n',
  )
  const springs = [
    { name: 'Soft', rate: 2000, free: 0.0405 },
    { name: 'Hard', rate: 5000, free: 0.0508 },
  ]
  // The slider's step rounds neither a default nor a typed number.
  expect(await inputsOf(page)).toEqual({ travel: 0.0123456789, springs })
  await field(page, 'Travel').fill('20,25 mm')
  expect((await inputsOf(page)).travel).toBe(0.02025)

  const result = panel(page, 'Result')
  await result
    .getByRole('img', { name: /^Chart\./ })
    .getByText('Hard')
    .waitFor()
  await result.getByRole('row', { name: /Soft\s+40\.5/ }).waitFor()
  await result.getByRole('row', { name: /Hard\s+101\.[23]/ }).waitFor()

  await page.reload()
  await field(page, 'Slider for Travel').press('ArrowRight')
  expect(await inputsOf(page)).toEqual({ travel: 0.021, springs })
})

test('a table refuses a number of two meanings, and is filled by keyboard in the unit of its heading', async () => {
  const page = await dashboard.open(CURVE)
  const inputs = panel(page, 'Inputs')
  await paste(field(page, 'Springs 1 Name'), 'A\t2,5\t1.250')
  await inputs.getByText('Nothing was pasted: "2,5" has a decimal comma').waitFor()
  await paste(field(page, 'Springs 1 Name'), 'A\t1,250\t30')
  await inputs.getByText('Rate needs a number, but 1,250 could mean 1.250 or 1250').waitFor()
  await button(page, 'Run').click()
  await page.keyboard.press('ControlOrMeta+a')
  await page.keyboard.type('1250\n7')
  await page.keyboard.press('Tab')
  await page.keyboard.type('8')
  await field(page, 'Springs 2 Name').fill('B')
  await field(page, 'Springs 2 Name').press('Enter')
  await field(page, 'Unit of Springs Free').selectOption('mm')
  expect((await inputsOf(page)).springs).toEqual([
    { name: 'A', rate: 1250, free: 0.03 },
    { name: 'B', rate: 7, free: 0.008 },
  ])
})

test('a list of structs takes the same paste without a widget', async () => {
  const page = await dashboard.open('/packages/springs/functions/stack')
  await paste(field(page, 'Plates 1 Name'), 'name\tthickness [mm]\tcoated\nTop\t1,5\tTRUE\nBase\t12\tno\n')
  await paste(field(page, 'Plates 2 Thickness'), '10 mm\tyes')
  expect((await inputsOf(page)).plates).toEqual([
    { name: 'Top', thickness: 0.0015, coated: true },
    { name: 'Base', thickness: 0.01, coated: true },
  ])
})

test('a map takes its tiles from the setting, and a point by keyboard', async () => {
  const page = await dashboard.open('/packages/springs/functions/locate')
  const map = field(page, 'Map for Site')
  await map.locator('img.leaflet-tile-loaded[src$="/5/15/10.svg"]').waitFor()
  await map.getByText(CREDIT).waitFor()
  await map.press('Enter')
  expect((await inputsOf(page)).site).toEqual([expect.closeTo(51.45, 1), expect.closeTo(-2.59, 1)])
})
