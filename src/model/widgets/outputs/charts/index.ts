import type { EChartsOption } from 'echarts'
import type { ChartTheme } from '../colours'
import type { ChartKind } from '../data-table'
import type { Display } from '../display'
import type { Output } from '../port-output'
import type { OutputShapes } from '../shapes'
import type { Drawing, Picture } from './drawing'
import { network, sankey } from './graph-charts'
import { pieChart, treemap } from './part-charts'
import { gantt, histogram } from './spans'
import { boxPlot, candlesticks, heatmap, radarChart } from './statistical-charts'
import { scatterChart, xyChart } from './xy-charts'

const CHARTS: {
  [Kind in ChartKind]: [name: string, draw: (shape: OutputShapes[Kind], drawing: Drawing) => Picture]
} = {
  chart_line: ['Line chart', (shape, drawing) => xyChart('line', shape, drawing)],
  chart_area: ['Area chart', (shape, drawing) => xyChart('area', shape, drawing)],
  chart_bar: ['Bar chart', (shape, drawing) => xyChart('bar', shape, drawing)],
  chart_scatter: ['Scatter chart', scatterChart],
  chart_pie: ['Pie chart', pieChart],
  chart_histogram: ['Histogram', histogram],
  chart_boxplot: ['Box plot', boxPlot],
  chart_heatmap: ['Heatmap', heatmap],
  chart_candlestick: ['Candlestick chart', candlesticks],
  chart_radar: ['Radar chart', radarChart],
  chart_sankey: ['Sankey diagram', sankey],
  chart_treemap: ['Treemap', treemap],
  chart_network: ['Network', network],
  gantt: ['Gantt chart', gantt],
}

export interface Chart extends Picture {
  /** What the picture leaves out or would not make plain. Show these wherever the chart is shown. */
  notes: string[]
}

export function themed(option: EChartsOption, theme: ChartTheme): EChartsOption {
  return {
    animation: false,
    useUTC: true,
    color: theme.series,
    textStyle: { fontFamily: "'IBM Plex Sans', system-ui, sans-serif" },
    ...option,
    tooltip: {
      ...option.tooltip,
      // Drawn like the rest of the chart. The other mode would read a tool's labels as HTML.
      renderMode: 'richText',
      confine: true,
      padding: 8,
      backgroundColor: theme.surface,
      borderColor: theme.edge,
      textStyle: { color: theme.ink, fontSize: 12, lineHeight: 17 },
    },
  }
}

/** An output as an ECharts option. It touches no page, so a server can draw it too. */
export function chartOf<Kind extends ChartKind>(
  { kind, shape }: Output<Kind>,
  display: Display,
  theme: ChartTheme,
): Chart {
  const notes = new Set<string>()
  const { xLabel = display.xLabel, yLabel = display.yLabel } = shape as Display
  const [name, draw] = CHARTS[kind]
  const picture = draw(shape, { ...display, xLabel, yLabel, theme, note: (sentence) => notes.add(sentence) })
  return {
    ...picture,
    option: picture.option && themed(picture.option, theme),
    summary: `${name}: ${picture.summary}.`,
    notes: [...notes],
  }
}
