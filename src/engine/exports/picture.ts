import type { NamedValue } from '../../model/compare/compare-values'
import { isChart } from '../../model/exports/output-formats'
import { richOutput } from '../../model/exports/output-table'
import { Refusal } from '../../model/refusal'
import { chartOf } from '../../model/widgets/outputs/charts'
import { LIGHT_THEME } from '../../model/widgets/outputs/colours'
import { displayOf } from '../../model/widgets/outputs/display'
import { drawChart } from '../notes/chart'

const [WIDTH, HEIGHT, MOST_HEIGHT, MARGIN, LINE] = [800, 450, 4000, 16, 16]
const LINES = /\S.{0,119}(?=\s|$)|\S{120}/gu
/** Drawing holds up the server. */
const MOST_MARKS = 200_000
const FONT = 'IBM Plex Sans'

/** A chart on white, with the notes on what it hides written under it. */
export async function pictureOf({ name, value, port }: NamedValue, format: 'png' | 'svg'): Promise<Blob> {
  const refusal = (why: string): Refusal =>
    new Refusal('invalid', `${name} cannot be drawn. ${why} Export it as csv.`)
  const output = richOutput(value, port)
  if (!port || !isChart(output)) throw refusal('It is no chart.')
  const { option, marks, notes, height: wanted = HEIGHT } = chartOf(output, displayOf(port), LIGHT_THEME)
  if (!option) throw refusal(notes.join(' '))
  if (marks > MOST_MARKS) throw refusal(`It has ${marks} marks, and a picture takes up to ${MOST_MARKS}.`)
  const height = Math.min(wanted, MOST_HEIGHT)
  const lines = notes.flatMap((note) => note.match(LINES) ?? [])
  const size = `width="${WIDTH + 2 * MARGIN}" height="${height + 2 * MARGIN + LINE * lines.length}"`
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect ${size} fill="#fff"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" font-family="'${FONT}', sans-serif" font-size="12">`,
    await drawChart(option, { width: WIDTH, height }),
    ...lines.map((line, index) => `<text y="${height + LINE * (index + 1)}">${Bun.escapeHTML(line)}</text>`),
    '</g></svg>\n',
  ]
    .join('')
    .toWellFormed()
    // XML has no way to write these.
    .replace(/[^\t\n\r\P{Cc}]|[\uFFFE\uFFFF]/gu, ' ')
  return new Blob([format === 'svg' ? svg : await rasterise(svg)])
}

const bytesOf = (module: string): Promise<Uint8Array> =>
  Bun.file(Bun.resolveSync(module, import.meta.dir)).bytes()

let ready: Promise<Uint8Array[]> | undefined

/** With the dashboard's own font, as a server may have none installed. */
async function rasterise(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm')
  ready ??= initWasm(bytesOf('@resvg/resvg-wasm/index_bg.wasm')).then(() =>
    Promise.all(
      ['latin', 'latin-ext', 'greek', 'cyrillic', 'vietnamese'].map((script) =>
        bytesOf(`@fontsource-variable/ibm-plex-sans/files/ibm-plex-sans-${script}-wght-normal.woff2`),
      ),
    ),
  )
  const drawing = new Resvg(svg, { fitTo: { mode: 'zoom', value: 2 }, font: { fontBuffers: await ready } })
  const image = drawing.render()
  try {
    return new Uint8Array(image.asPng())
  } finally {
    image.free()
    drawing.free()
  }
}
