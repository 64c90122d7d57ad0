import type { EChartsOption, SeriesOption } from 'echarts'
import { counted, listed } from '../../../wording'
import { seriesColour } from '../colours'
import { quantityText } from '../format-number'
import type { Datum, ScatterChart, XyChart } from '../shapes'
import { extent } from '../statistics'
import { categoryAxis, categoryScale, continuousScale, gridOf, heightAxis, xTitle, zoomBar } from './axes'
import {
  type Drawing,
  drawable,
  type Hovered,
  itemTooltip,
  legendOf,
  type Picture,
  TOOLTIP_DIGITS,
} from './drawing'

const MARKED_POINTS = 30
const DENSE_POINTS = 1000

type Point = [x: Datum, y: Datum]

export function rangeText(values: Datum[], unit: string | undefined): string {
  const range = extent(values)
  return range ? `from ${quantityText(range[0], unit)} to ${quantityText(range[1], unit)}` : 'without values'
}

function summarise(series: { name: string; y: Datum[] }[], { unit }: Drawing): string {
  return listed(
    series.map(({ name, y }) => `${name} (${counted(y.length, 'point')}, ${rangeText(y, unit)})`),
    'and',
  )
}

/** A line has nothing to join a point between two gaps to, so it needs a marker. */
function lonePoints(points: Point[]): Point[] {
  const isDrawn = (point: Point | undefined): boolean =>
    point !== undefined && point[0] !== null && point[1] !== null
  return points.filter(
    (point, index) => isDrawn(point) && !isDrawn(points[index - 1]) && !isDrawn(points[index + 1]),
  )
}

/** Thinning keeps the highest and lowest of each run of points, which is true only if a run is one pixel wide. */
function isEvenlySpaced(places: Datum[]): boolean {
  const first = places[0] ?? 0
  const span = (places.at(-1) ?? 0) - first
  return places.every(
    (place, index) =>
      place !== null && Math.abs((place - first) / span - index / (places.length - 1)) < 0.001,
  )
}

function frame(names: string[], isDense: boolean, drawing: Drawing): EChartsOption {
  return {
    legend: legendOf(names, drawing),
    grid: gridOf({ top: names.length > 1 ? 34 : 12, bottom: isDense ? 34 : 4 }),
    ...(isDense && { dataZoom: zoomBar(drawing) }),
  }
}

export function xyChart(style: 'line' | 'area' | 'bar', { x, series }: XyChart, drawing: Drawing): Picture {
  const scale = (style !== 'bar' && continuousScale(x, drawing)) || categoryScale(x, drawing)
  const isDense = x.length > DENSE_POINTS
  const canThin = isDense && scale.axis.type !== 'log' && isEvenlySpaced(scale.places)

  const drawn = series.flatMap(({ name, y, mode }, index): SeriesOption[] => {
    if (y.length !== x.length)
      drawing.note(`${name} has ${counted(y.length, 'value')}, but x has ${x.length}.`)
    const heights = drawable(y, name, drawing.logY, drawing)
    const data = scale.places.map((place, at): Point => [place, heights[at] ?? null])
    const common = { name, data, color: seriesColour(drawing.theme, index) }
    const markers = { ...common, type: 'scatter', symbolSize: isDense ? 3 : 8, large: isDense, z: 3 } as const
    if (style === 'bar') return [{ ...common, type: 'bar', barMaxWidth: 56, large: isDense }]
    if (mode === 'markers') return [markers]

    const showSymbol = mode === 'lines+markers' ? !isDense : x.length <= MARKED_POINTS && mode !== 'lines'
    const lone = showSymbol ? [] : lonePoints(data)
    const gaps = canThin ? heights.filter((height) => height === null).length : 0
    if (gaps > 0) drawing.note(`${name} has ${counted(gaps, 'missing value')}. Zoom in to see narrow gaps.`)
    return [
      {
        ...common,
        type: 'line',
        showSymbol,
        showAllSymbol: true,
        symbol: 'circle',
        symbolSize: 5,
        // A hairline is drawn many times faster than any wider line.
        lineStyle: { width: isDense ? 1 : 2 },
        emphasis: { disabled: true },
        ...(canThin && { sampling: 'minmax' }),
        ...(style === 'area' && { areaStyle: { opacity: 0.18 } }),
      },
      ...(lone.length > 0 ? [{ ...markers, data: lone, symbolSize: 5, tooltip: { show: false } }] : []),
    ]
  })

  const tooltip = (hovered: unknown): string => {
    const items = hovered as (Hovered & { seriesName: string; value: Point })[]
    const lines = items.map(
      ({ seriesName, value }) => `${seriesName}: ${quantityText(value[1], drawing.unit, TOOLTIP_DIGITS)}`,
    )
    return [scale.text(items[0]?.value[0] ?? 0), ...new Set(lines)].join('\n')
  }
  const names = series.map(({ name }) => name)
  // A lone series has no legend to name it.
  const yLabel = drawing.yLabel ?? (names.length === 1 ? names[0] : undefined)
  return {
    option: {
      ...frame(names, isDense, drawing),
      xAxis: scale.axis,
      yAxis: heightAxis(
        series.flatMap(({ y }) => y),
        { ...drawing, yLabel },
        style !== 'line',
      ),
      tooltip: { trigger: 'axis', formatter: tooltip },
      series: drawn,
    },
    marks: x.length * series.length,
    summary: summarise(series, drawing),
  }
}

export function scatterChart({ series }: ScatterChart, drawing: Drawing): Picture {
  const positions = series.flatMap(({ points }) => points.map(({ x }) => x))
  const scale = continuousScale(positions, drawing)
  const categories = new Map(scale ? [] : [...new Set(positions)].map((position, index) => [position, index]))
  const places =
    scale?.places ??
    positions.map((position) => (position === null ? null : (categories.get(position) ?? null)))
  const isDense = positions.length > DENSE_POINTS
  const heights = series.map(({ name, points }) => ({ name, y: points.map(({ y }) => y) }))

  let taken = 0
  const drawn = heights.map(({ name, y }): SeriesOption => {
    const data = drawable(y, name, drawing.logY, drawing).map(
      (height): Point => [places[taken++] ?? null, height],
    )
    return { type: 'scatter', name, data, symbolSize: isDense ? 3 : 8, large: isDense }
  })
  const tooltip = itemTooltip(({ seriesIndex = 0, dataIndex }) => {
    const { name, points = [] } = series[seriesIndex] ?? {}
    const { x, y, label } = points[dataIndex] ?? {}
    const across = typeof x === 'number' ? quantityText(x, drawing.xUnit, TOOLTIP_DIGITS) : x
    return `${label ?? name}\n${drawing.xLabel ?? 'x'}: ${across}\n${drawing.yLabel ?? 'y'}: ${quantityText(y, drawing.unit, TOOLTIP_DIGITS)}`
  })
  const xAxis = scale?.axis ?? categoryAxis(xTitle(drawing), [...categories.keys()], drawing)
  const names = series.map(({ name }) => name)
  return {
    option: {
      ...frame(names, isDense, drawing),
      xAxis,
      yAxis: heightAxis(
        heights.flatMap(({ y }) => y),
        drawing,
      ),
      tooltip,
      series: drawn,
    },
    marks: positions.length,
    summary: summarise(heights, drawing),
  }
}
