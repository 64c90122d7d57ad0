import type { EChartsOption } from 'echarts'
import { chartOf } from '../../model/widgets/outputs/charts'
import { LIGHT_THEME } from '../../model/widgets/outputs/colours'
import type { ChartKind } from '../../model/widgets/outputs/data-table'
import type { Display } from '../../model/widgets/outputs/display'
import type { Output } from '../../model/widgets/outputs/port-output'
import { grouped } from '../../model/wording'
import { type Block, MOST, smallPrint, visible } from './blocks'

/** The width of A4 within the margins, in CSS pixels. */
export const PAGE_WIDTH = 680
const HEIGHT = { usual: 270, most: 800 }

/** A chart as the dashboard draws it, with the same notes on what the picture hides. */
export async function chartBlocks(output: Output<ChartKind>, display: Display): Promise<Block[]> {
  const { option, marks, summary, notes, height = HEIGHT.usual } = chartOf(output, display, LIGHT_THEME)
  const remarks = notes.map(smallPrint)
  if (!option) return remarks
  if (marks > MOST.chartMarks) {
    const why = `it has ${grouped(marks)} marks, and a note draws up to ${grouped(MOST.chartMarks)}`
    return [smallPrint(`${summary} It is left out: ${why}.`)]
  }
  const svg = await drawChart(option, { width: PAGE_WIDTH, height: Math.min(height, HEIGHT.most) })
  return [{ kind: 'drawing', svg: visible(svg), summary }, ...remarks]
}

/** As SVG, with no browser. */
export async function drawChart(
  option: EChartsOption,
  size: { width: number; height: number },
): Promise<string> {
  const { init } = await import('echarts')
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...size })
  try {
    chart.setOption(forPaper(option))
    // Its styles are for hovering, and would apply to the whole page.
    return chart.renderToSVGString().replace(/<style\b[\s\S]*?<\/style>/g, '')
  } finally {
    chart.dispose()
  }
}

/** Paper cannot be scrolled, zoomed or drawn in stages. */
function forPaper({ dataZoom: _zoom, legend, series, ...rest }: EChartsOption): EChartsOption {
  const whole = [series ?? []].flat().map((one) => ({ ...one, progressive: 0, large: false }))
  // ECharts measures text here as if it were set in this font.
  const textStyle = { fontFamily: 'Helvetica, Arial, sans-serif' }
  return {
    ...rest,
    textStyle,
    series: whole,
    ...(legend && { legend: { ...legend, type: 'plain' } }),
  } as EChartsOption
}
