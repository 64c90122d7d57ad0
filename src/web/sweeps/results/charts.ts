import type { SeriesOption } from 'echarts'
import type { SweepHeatMap, SweepPoints } from '../../../api/schemas/sweeps'
import type { Chart } from '../../../model/widgets/outputs/charts'
import { gridOf, tickText } from '../../../model/widgets/outputs/charts/axes'
import { itemTooltip, legendOf } from '../../../model/widgets/outputs/charts/drawing'
import type { ChartTheme } from '../../../model/widgets/outputs/colours'
import { grouped } from '../../../model/wording'
import { axisOf, drawingOf, framed, marker } from '../plotting'
import { INPUT_DIGITS, type ShownColumn } from './columns'

const MOST_SERIES = 24
const MOST_DOTS_ON_A_LINE = 200
const ROUNDED_DIGITS = 6

/** In every mark's value, the index of its row comes last. */
export const rowIndexOf = (value: unknown): number | undefined =>
  Array.isArray(value) ? value.at(-1) : undefined

const rounded = (amount: number, digits: number): string => tickText(Number(amount.toPrecision(digits)))

const digitsOf = ({ role }: ShownColumn): number => (role === 'output' ? ROUNDED_DIGITS : INPUT_DIGITS)

function reading(column: ShownColumn, amount: number, labels: string[] | null): string {
  return `${column.name} = ${labels ? labels[amount] : `${rounded(amount, digitsOf(column))} ${column.unit ?? ''}`.trim()}`
}

interface PointsPlot {
  shape: 'line' | 'scatter'
  /** Without it, the rows in their order. */
  x: ShownColumn | undefined
  y: ShownColumn
  series: ShownColumn | undefined
  worstIndex: number | undefined
}

export function pointsChart(
  data: SweepPoints,
  { shape, x, y, series, worstIndex }: PointsPlot,
  theme: ChartTheme,
): Chart {
  const { x_labels, y_labels, series_labels } = data
  const notes: string[] = []
  const place = ([across, up, , row]: SweepPoints['points'][number]): number[] => [
    x ? (x_labels ? across : x.amount(across)) : across + 1,
    y_labels ? up : y.amount(up),
    row,
  ]
  let groups = [...Map.groupBy(data.points, ([, , group]) => group)].sort(([a], [b]) => Number(a) - Number(b))
  const isCrowded = groups.length > MOST_SERIES
  if (isCrowded) {
    notes.push(
      `${series?.name} has too many values to tell apart, so all rows are drawn as points of one colour.`,
    )
    groups = [[null, data.points]]
  }
  if (data.points.length < data.total)
    notes.push(
      `${grouped(data.points.length)} of ${grouped(data.total)} rows are drawn, with the highest and lowest among them.`,
    )
  const names = groups.map(([group]) =>
    series && group !== null
      ? reading(series, series_labels ? group : series.amount(group), series_labels)
      : '',
  )
  const drawn = groups.map(([, points], index): SeriesOption => {
    const common = { name: names[index], data: points.map(place) }
    if (shape === 'scatter' || isCrowded)
      return { ...common, type: 'scatter', symbolSize: data.points.length > 500 ? 4 : 8 }
    return {
      ...common,
      type: 'line',
      symbol: 'circle',
      symbolSize: 6,
      showSymbol: points.length <= MOST_DOTS_ON_A_LINE,
    }
  })
  const worst = data.points.find((point) => point[3] === worstIndex)
  const xTitle = x?.title ?? 'Case, in the order of the rows'
  const option = {
    grid: gridOf({ top: groups.length > 1 ? 56 : 30, right: 28 }),
    legend: legendOf(names, drawingOf(theme)),
    xAxis: axisOf(xTitle, x_labels, theme),
    yAxis: axisOf(y.title, y_labels, theme),
    series: [...drawn, marker('Worst', worst && place(worst), theme)],
    tooltip: itemTooltip(({ value, seriesIndex = 0 }) => {
      const [across = 0, up = 0] = value as number[]
      return [reading(y, up, y_labels), x && reading(x, across, x_labels), names[seriesIndex]]
        .filter(Boolean)
        .join('\n')
    }),
  }
  return {
    option: framed(option, theme),
    marks: data.points.length,
    summary: `${y.title} against ${xTitle}.`,
    notes,
  }
}

interface HeatPlot {
  x: ShownColumn
  y: ShownColumn
  z: ShownColumn
  worstIndex: number | undefined
}

export function heatChart(data: SweepHeatMap, { x, y, z, worstIndex }: HeatPlot, theme: ChartTheme): Chart {
  const ticks = ({ values, labels, binned }: SweepHeatMap['x'], column: ShownColumn): string[] =>
    values.map(
      (value) => labels?.[value] ?? rounded(column.amount(value), binned ? ROUNDED_DIGITS : digitsOf(column)),
    )
  const [across, up] = [ticks(data.x, x), ticks(data.y, y)]
  const cells = data.cells.map(
    ([column, row, amount, index]) => [column, row, z.amount(amount), index] as const,
  )
  const amounts = cells.map((cell) => cell[2])
  const [min, max] = [Math.min(...amounts), Math.max(...amounts)]
  const worst = cells.find((cell) => cell[3] === worstIndex)
  const end = (amount: number): string => `${rounded(amount, 4)} ${z.unit ?? ''}`.trim()
  const option = {
    grid: gridOf({ top: 56, right: 28 }),
    xAxis: axisOf(x.title, across, theme),
    yAxis: axisOf(y.title, up, theme),
    visualMap: {
      type: 'continuous' as const,
      ...{
        min,
        max,
        dimension: 2,
        seriesIndex: 0,
        orient: 'horizontal' as const,
        top: 0,
        right: 16,
        itemWidth: 10,
        itemHeight: 110,
      },
      text: [end(max), `${z.name}   ${end(min)}`],
      textStyle: { color: theme.muted },
      formatter: (amount: unknown) => end(Number(amount)),
      inRange: { color: theme.ramp },
    },
    series: [
      { type: 'heatmap' as const, data: cells.map((cell) => [...cell]), encode: { x: 0, y: 1, value: 2 } },
      marker('Worst', worst?.slice(0, 2), theme),
    ],
    tooltip: itemTooltip(({ value }) => {
      const [column = 0, row = 0, amount = 0] = value as number[]
      return [reading(z, amount, null), `${x.title} = ${across[column]}`, `${y.title} = ${up[row]}`].join(
        '\n',
      )
    }),
  }
  const notes =
    data.x.binned || data.y.binned
      ? ['Close values share a cell, which is named by its middle, or by its first and last text.']
      : []
  return {
    option: framed(option, theme),
    marks: cells.length,
    summary: `${z.title} by ${x.title} and ${y.title}.`,
    notes,
  }
}
