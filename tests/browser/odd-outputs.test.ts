import { beforeAll, expect, test } from 'bun:test'
import { button, clipboard, panel, setUpDashboard } from '../support/browser'
import { call, submit } from '../support/packages'
import { boxes, decodedSizes, HOSTILE_NAME, output, PLAIN_FUNCTIONS, STREAMING, texts } from './outputs'

const dashboard = setUpDashboard()
beforeAll(() => Promise.all([PLAIN_FUNCTIONS, STREAMING].map(dashboard.deploy)))

async function openJob(fn, payload, contextOptions?) {
  const { job_id: id } = await call(dashboard.server.api, `shown/${fn}`, payload)
  return dashboard.open(`/jobs/${id}`, contextOptions)
}

test('a bad output fails the job and shows its own error, and the others are still drawn', async () => {
  const page = await openJob('malformed', {
    outputs: {
      chart_bar: { x: [1], series: [{ y: ['tall'] }] },
      chart_pie: { slices: [{ label: 'Steel', value: 3 }] },
    },
  })
  await panel(page, 'Result').getByText('Partial outputs.').waitFor()
  expect(await texts(await output(page, 'chart_bar'), '[role=alert]')).toEqual([
    'The output chart_bar.series[0].y[0] needs a number, but got the text "tall".',
  ])
  expect(await texts(await output(page, 'chart_pie'), 'text')).toEqual(['Steel', '3 (100.0%)'])
})

test('an output that cannot be drawn takes no other with it', async () => {
  dashboard.expectError('Invalid GeoJSON object')
  const page = await openJob('undrawable', {
    outputs: {
      map_choropleth: { geojson: { type: 'Blob' }, values: {} },
      latex: '\\frac{1',
      image: 'data:image/png;base64,AAAA',
      text: 'Still here',
    },
  })
  const errorOf = async (key) => (await texts(await output(page, key), '[role=alert]'))[0]
  expect(await errorOf('map_choropleth')).toBe('Map choropleth cannot be shown. Invalid GeoJSON object.')
  expect(await errorOf('latex')).toStartWith('\\frac{1KaTeX parse error')
  expect(await errorOf('image')).toContain('The browser cannot read its data.')
  expect(await texts(await output(page, 'text'), 'dd p')).toEqual(['Still here'])
})

test("a log axis says what it leaves out, and a typed port's units are shown", async () => {
  const series = (y) => ({ x: [1, 2, 3], series: [{ name: 'Load', y }] })
  const page = await openJob('typed', {
    outputs: { decay: series([1, 0, 0.1]), forces: series([1, 2, 3]), bolts: [{ d: 0.012 }] },
  })
  expect(await texts(await output(page, 'decay'), '[role=note]')).toEqual([
    'Load: 1 value is zero or negative, which a log axis cannot show.',
  ])
  expect(await texts(await output(page, 'forces'), 'text')).toEqual(
    expect.arrayContaining(['Travel (m)', 'Load (N)']),
  )
  expect(await texts(await output(page, 'bolts'), 'th, td')).toEqual(['d (m)', '0.012'])
})

test("script stays text, even without the page's policy to stop it", async () => {
  const markup = '<img src=x onerror="top.ran=1">'
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="top.ran=1"><script>top.ran=1</script></svg>'
  const page = await openJob(
    'hostile',
    {
      outputs: {
        text: markup,
        code: markup,
        markdown: `${markup} ${svg} [link](javascript:top.ran=1) <iframe srcdoc="<script>top.ran=1</script>"></iframe>\n\n- [x] Done`,
        latex: `\\href{javascript:top.ran=1}{a} \\includegraphics{x} \\htmlId{root}{b} \\text{${markup}}`,
        image: `data:image/svg+xml,${encodeURIComponent(svg)}`,
        table: { columns: [{ key: 'a', label: markup }], rows: [{ a: markup }] },
        kv: { pairs: { [markup]: markup } },
        chart_bar: { x: [markup], series: [{ name: markup, y: [1] }], x_label: markup },
        map_points: { points: [{ lat: 1, lng: 2, label: markup, colour: `red" onclick="top.ran=1` }] },
        tree: { root: { label: markup } },
        timeline: { events: [{ t: markup, label: markup }] },
        log: { lines: [{ t: markup, level: 'info', message: markup }] },
        diff: { before: '', after: markup },
      },
    },
    { bypassCSP: true },
  )
  for (const key of ['text', 'code', 'table', 'kv', 'map_points', 'tree', 'timeline', 'log', 'diff']) {
    await (await output(page, key)).getByText(markup).first().waitFor()
  }
  const chart = await output(page, 'chart_bar')
  await chart.locator('path[fill="#16789a"]').hover()
  await chart.getByText(`${markup}: 1`).waitFor()
  expect(await texts(await output(page, 'markdown'), 'li')).toEqual(['☑ Done'])
  expect((await texts(await output(page, 'latex'), '.katex-html'))[0]).toContain('\\href')
  expect(await decodedSizes(await output(page, 'image'))).toEqual(['9×9'])

  const active = 'script, iframe, a[href^="javascript"], img[src="x"], [onerror], [onload], [onclick], #root'
  expect(await panel(page, 'Result').locator(active).count()).toBe(0)
  expect(await page.evaluate('top.ran')).toBeUndefined()

  const stored = await openJob('plot', {}, { bypassCSP: true })
  expect(await decodedSizes(await output(stored, 'plot'))).toEqual(['30×20'])
  expect(await stored.evaluate('top.ran')).toBeUndefined()
})

test('outputs grow while the job runs, and are marked as partial once it is cancelled', async () => {
  const { api } = dashboard.server
  const page = await dashboard.open(`/jobs/${await submit(api, 'streaming/run', { hold: true })}`)
  const result = panel(page, 'Result')
  const drawnWith = async (points, words, percent) => {
    await result.getByText(words, { exact: true }).waitFor()
    await result.getByRole('img', { name: `${points} points, from 10 to ${10 * points}` }).waitFor()
    await result
      .locator('path[fill="#16789a"]')
      .nth(points - 1)
      .waitFor()
    await result.getByText(percent).waitFor()
  }
  await drawnWith(2, 'Step 1. Step 2.', '50%')
  await api.get('/packages/streaming/functions/run/suggestions/release?q=')
  await drawnWith(3, 'Step 1. Step 2. Step 3.', '75%')
  expect(await result.getByText('Partial outputs.').count()).toBe(0)

  await button(result, 'Cancel').click()
  await result.getByText('Partial outputs.').waitFor()
  await page.reload()
  await result.getByText('Partial outputs.').waitFor()
  await drawnWith(3, 'Step 1. Step 2. Step 3.', '75%')

  const [saved] = await Promise.all([page.waitForEvent('download'), button(result, HOSTILE_NAME).click()])
  expect(await Bun.file(await saved.path()).text()).toBe('<script>top.ran=1</script>')
  expect(await page.evaluate('top.ran')).toBeUndefined()
})

test('100,000 rows are sorted and searched whole, and 100,000 points keep their one spike', async () => {
  const page = await openJob('large', { count: 100_000 })
  const table = await output(page, 'rows')
  await button(table, 'load (N)').dblclick()
  expect((await texts(table, 'td:last-child')).slice(0, 2)).toEqual(['12499.9', '12499.8'])
  await table.getByLabel('Filter Rows').fill('m9999')
  await table.getByText('11 of 100,000 rows').waitFor()

  const chart = await output(page, 'curve')
  await boxes(chart, 'canvas')
  const spike = await chart
    .locator('canvas')
    .first()
    .evaluate((canvas: HTMLCanvasElement) => {
      const row = (share) =>
        canvas.getContext('2d').getImageData(0, canvas.height * share, canvas.width, 1).data
      const blueIn = (data) =>
        [...Array(canvas.width).keys()].filter(
          (x) => data[4 * x + 3] > 80 && data[4 * x + 2] > data[4 * x] + 80,
        )
      const drawn = Array.from({ length: 40 }, (_, step) => blueIn(row(0.6 + step / 160))).reduce((a, b) =>
        a.length > b.length ? a : b,
      )
      return (blueIn(row(0.25))[0] - drawn[0]) / (drawn.at(-1) - drawn[0])
    })
  expect(spike).toBeCloseTo(0.778, 1.5)
  await button(chart, 'Copy the data of Curve').click()
  await chart.getByText('Copied').waitFor({ state: 'attached' })
  expect((await clipboard(page)).split('\n')[77_778]).toBe('77777\t50')
})
