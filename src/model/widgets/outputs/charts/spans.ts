import type { CustomSeriesOption } from 'echarts'
import { counted } from '../../../wording'
import { seriesColour } from '../colours'
import { withUnit } from '../display'
import { quantityText } from '../format-number'
import type { Gantt, Histogram } from '../shapes'
import { countBins, extent, finiteOnly, MAX_BINS } from '../statistics'
import { continuousScale, gridOf, numberAxis, positionText, rowAxis } from './axes'
import { amount, type Drawing, drawable, itemTooltip, type Picture } from './drawing'
import { rangeText } from './xy-charts'

// Charts whose bars span a stretch of the x axis, for which ECharts has no series.

const TASK_HEIGHT = 28
const SHOWN_TASKS = 30

/** Each datum is `[from, to, y]`. `edges` gives a bar's top and height from the pixels of its y and of zero. */
function spanSeries(
  data: (number | null)[][],
  { theme }: Drawing,
  edges: (y: number, zero: number) => [number, number],
): CustomSeriesOption {
  return {
    type: 'custom',
    data,
    clip: true,
    encode: { x: [0, 1], y: 2 },
    renderItem(_, { value, coord }) {
      const [from = 0, y = 0] = coord([value(0), value(2)])
      const [to = 0, zero = 0] = coord([value(1), 0])
      const [top, height] = edges(y, zero)
      const shape = { x: Math.min(from, to), y: top, width: Math.max(2, Math.abs(to - from) - 1), height }
      return { type: 'rect', shape, style: { fill: seriesColour(theme, 0) } }
    },
  }
}

export function histogram(shape: Histogram, drawing: Drawing): Picture {
  const { unit, note } = drawing
  const values = finiteOnly(drawable(shape.values, drawing.xLabel ?? 'Values', false, drawing))
  const missing = shape.values.filter((value) => value === null).length
  const bins = countBins(shape)
  const outside = values.length - bins.reduce((sum, { count }) => sum + count, 0)
  const [narrowest = 1, widest = 1] = extent(bins.map(({ from, to }) => to - from)) ?? []
  if (missing > 0) note(`${amount(missing, 'value')} missing, and not counted.`)
  if (outside > 0) note(`${amount(outside, 'value')} outside the bins, and not counted.`)
  if (widest > narrowest * 1.01) note('The bins differ in width. Heights are counts, not densities.')
  if (typeof shape.bins === 'number' && shape.bins > MAX_BINS) note(`Only ${MAX_BINS} bins are used.`)

  const data = bins.map(({ from, to, count }) => [from, to, count])
  return {
    option: {
      grid: gridOf(),
      xAxis: numberAxis(withUnit(drawing.xLabel, unit), drawing, { scale: true }),
      yAxis: numberAxis(drawing.yLabel ?? 'Count', drawing, { minInterval: 1 }),
      tooltip: itemTooltip(({ dataIndex }) => {
        const { from, to, count = 0 } = bins[dataIndex] ?? {}
        return `${quantityText(from, unit)} to ${quantityText(to, unit)}\n${counted(count, 'value')}`
      }),
      series: spanSeries(data, drawing, (y, zero) => [y, zero - y]),
    },
    marks: values.length && bins.length,
    summary: `${counted(values.length, 'value')} ${rangeText(values, unit)}, in ${counted(bins.length, 'bin')}`,
  }
}

export function gantt({ tasks }: Gantt, drawing: Drawing): Picture {
  const picture = { marks: tasks.length, summary: counted(tasks.length, 'task') }
  const ends = tasks.flatMap(({ start, end }) => [start, end])
  const scale = continuousScale(ends, { ...drawing, xUnit: drawing.unit, logX: false })
  if (!scale) {
    drawing.note('The starts and ends must all be numbers, or all be dates such as 2026-04-06, to be drawn.')
    return { ...picture, option: null }
  }
  const data = tasks.map((_, row) => [scale.places[2 * row] ?? null, scale.places[2 * row + 1] ?? null, row])
  const backwards = data.filter(([start, end]) => Number(end) < Number(start)).length
  if (backwards > 0) drawing.note(`${amount(backwards, 'task')} given an end before the start.`)

  const scrolls = tasks.length > SHOWN_TASKS
  const names = tasks.map(({ name }) => name)

  return {
    ...picture,
    height: 70 + TASK_HEIGHT * Math.min(tasks.length, SHOWN_TASKS),
    option: {
      grid: gridOf({ right: scrolls ? 36 : 16 }),
      xAxis: { ...scale.axis, splitLine: { ...scale.axis.splitLine, show: true } },
      yAxis: rowAxis(names, drawing, true),
      ...(scrolls && {
        dataZoom: {
          type: 'slider',
          yAxisIndex: 0,
          width: 14,
          right: 8,
          endValue: SHOWN_TASKS - 1,
          zoomLock: true,
          brushSelect: false,
          showDetail: false,
          showDataShadow: false,
        },
      }),
      tooltip: itemTooltip(({ dataIndex }) => {
        const { name, start = null, end = null } = tasks[dataIndex] ?? {}
        return `${name}\n${positionText(start)} to ${positionText(end)}`
      }),
      series: spanSeries(data, drawing, (y) => [y - 8, 16]),
    },
  }
}
