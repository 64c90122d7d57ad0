import type { EChartsOption, ScatterSeriesOption } from 'echarts'
import { themed } from '../../model/widgets/outputs/charts'
import { type Axis, categoryAxis, gridOf, numberAxis } from '../../model/widgets/outputs/charts/axes'
import type { Drawing } from '../../model/widgets/outputs/charts/drawing'
import type { ChartTheme } from '../../model/widgets/outputs/colours'

export const drawingOf = (theme: ChartTheme): Drawing => ({ theme, note() {} }) as Drawing

/** With `labels`, its numbers index them. */
export function axisOf(title: string, labels: string[] | null, theme: ChartTheme): Axis {
  return labels
    ? categoryAxis(title, labels, drawingOf(theme))
    : numberAxis(title, drawingOf(theme), { scale: true })
}

/** A ring with a word, around the point that matters. */
export function marker(
  word: string,
  point: number[] | undefined,
  { ink, surface }: ChartTheme,
): ScatterSeriesOption {
  return {
    type: 'scatter',
    data: point ? [point] : [],
    silent: true,
    z: 10,
    symbolSize: 17,
    itemStyle: { color: 'transparent', borderColor: ink, borderWidth: 2, opacity: 1 },
    label: {
      show: true,
      formatter: word,
      position: 'top',
      color: ink,
      fontWeight: 600,
      backgroundColor: surface,
      padding: [1, 3],
      borderRadius: 3,
    },
  }
}

export const framed = (option: EChartsOption, theme: ChartTheme): EChartsOption =>
  themed({ grid: gridOf({ top: 30, right: 28 }), ...option }, theme)
