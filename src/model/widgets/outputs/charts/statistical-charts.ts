import { counted, listed } from '../../../wording'
import { seriesColour } from '../colours'
import { quantityText } from '../format-number'
import type { BoxPlot, Candlesticks, Datum, Heatmap, Position, RadarChart } from '../shapes'
import { extent, fiveNumbers, roundStep } from '../statistics'
import { categoryAxis, gridOf, heightAxis, positionText, rowAxis, tickText, xTitle, zoomBar } from './axes'
import { amount, type Drawing, drawable, itemTooltip, legendOf, type Picture } from './drawing'
import { rangeText } from './xy-charts'

function lines(heading: string, names: string[], values: (Datum | undefined)[], { unit }: Drawing): string {
  return [heading, ...names.map((name, index) => `${name}: ${quantityText(values[index], unit)}`)].join('\n')
}

export function boxPlot({ series }: BoxPlot, drawing: Drawing): Picture {
  const { theme, unit, logY } = drawing
  const boxes = series.map(({ name, values }) => fiveNumbers(drawable(values, name, logY, drawing)))
  const colour = seriesColour(theme, 0)
  drawing.note('A box spans the quartiles, and its whiskers reach the least and greatest values.')
  return {
    option: {
      grid: gridOf(),
      xAxis: categoryAxis(
        xTitle(drawing),
        series.map(({ name }) => name),
        drawing,
      ),
      yAxis: heightAxis(boxes.flat(), drawing),
      tooltip: itemTooltip(({ name, dataIndex }) =>
        lines(
          name,
          ['Least', 'Lower quartile', 'Median', 'Upper quartile', 'Greatest'],
          boxes[dataIndex] ?? [],
          drawing,
        ),
      ),
      // Copies, as ECharts puts an index at the start of each.
      series: {
        type: 'boxplot',
        data: boxes.map((box) => [...box]),
        itemStyle: { color: `${colour}33`, borderColor: colour, borderWidth: 1.5 },
      },
    },
    marks: boxes.filter((box) => box.length > 0).length,
    summary: listed(
      series.map(({ name }, index) => `${name} (median ${quantityText(boxes[index]?.[2], unit)})`),
      'and',
    ),
  }
}

export function candlesticks({ points }: Candlesticks, drawing: Drawing): Picture {
  const { theme, logY } = drawing
  const prices = drawable(
    points.flatMap(({ open, close, low, high }) => [open, close, low, high]),
    'Values',
    logY,
    drawing,
  )
  const candles = points.map((_, index) => prices.slice(4 * index, 4 * index + 4))
  const broken = candles.filter((candle) => candle.includes(null)).length
  if (broken > 0) drawing.note(`${amount(broken, 'candle')} incomplete, and not drawn.`)
  drawing.note('A hollow candle closed higher than it opened.')
  const [rise, fall] = [seriesColour(theme, 0), seriesColour(theme, 1)]
  const isDense = points.length > 150
  return {
    option: {
      grid: gridOf({ bottom: isDense ? 34 : 4 }),
      xAxis: categoryAxis(
        xTitle(drawing),
        points.map(({ t }) => t),
        drawing,
      ),
      yAxis: heightAxis(prices, drawing),
      ...(isDense && { dataZoom: zoomBar(drawing) }),
      tooltip: itemTooltip(({ name, dataIndex }) =>
        lines(name, ['Open', 'Close', 'Low', 'High'], candles[dataIndex] ?? [], drawing),
      ),
      series: {
        type: 'candlestick',
        data: candles.map((candle) => candle.map((price) => (candle.includes(null) ? '-' : (price ?? '-')))),
        barMaxWidth: 24,
        itemStyle: {
          color: theme.surface,
          borderColor: rise,
          color0: fall,
          borderColor0: fall,
          borderWidth: 1.5,
        },
      },
    },
    marks: points.length,
    summary: `${counted(points.length, 'candle')} ${rangeText(prices, drawing.unit)}`,
  }
}

export function heatmap({ z, x, y }: Heatmap, drawing: Drawing): Picture {
  const { theme, unit } = drawing
  const width = z.reduce((most, row) => Math.max(most, row.length), 0)
  const labelsFor = (side: string, given: Position[] | undefined, count: number): Position[] => {
    if (given && given.length !== count)
      drawing.note(`${side} has ${counted(given.length, 'label')}, but z needs ${count}.`)
    return Array.from({ length: count }, (_, index) => (given ? (given[index] ?? '') : index))
  }
  const [columns, rows] = [labelsFor('x', x, width), labelsFor('y', y, z.length)]
  const values = drawable(z.flat(), 'z', false, drawing)
  const data = z.flatMap((cells, row) =>
    cells.flatMap((cell, column) => (Number.isFinite(cell) ? [[column, row, Number(cell)]] : [])),
  )

  const [least, most] = extent(values) ?? [0, 1]
  const diverges = least < 0 && most > 0
  const reach = Math.max(-least, most)
  const margin = least === most ? Math.abs(most) || 1 : 0
  const [min, max] = diverges ? [-reach, reach] : [least - margin, most + margin]
  const end = (value: number): string => quantityText(value, unit)
  return {
    option: {
      grid: gridOf({ top: 34 }),
      xAxis: categoryAxis(xTitle(drawing), columns, drawing),
      yAxis: rowAxis(rows, drawing),
      visualMap: {
        min,
        max,
        text: [end(max), end(min)],
        orient: 'horizontal',
        top: 0,
        left: 'center',
        itemWidth: 10,
        hoverLink: false,
        textStyle: { color: theme.muted },
        inRange: { color: diverges ? theme.divergingRamp : theme.ramp },
      },
      tooltip: itemTooltip(({ dataIndex }) => {
        const [column = 0, row = 0, value] = data[dataIndex] ?? []
        return `${positionText(columns[column] ?? null)}, ${positionText(rows[row] ?? null)}\n${quantityText(value, unit)}`
      }),
      series: { type: 'heatmap', data, progressive: 5000, progressiveThreshold: 20_000 },
    },
    marks: data.length,
    summary: `${counted(z.length, 'row')} of ${counted(width, 'cell')}, ${rangeText(values, unit)}`,
  }
}

export function radarChart({ axes, series }: RadarChart, drawing: Drawing): Picture {
  const { theme, unit } = drawing
  const data = series.map(({ name, values }) => {
    const kept = drawable(values, name, false, drawing)
    const value = axes.map((_, index) => kept[index] ?? null)
    if (values.length > axes.length) drawing.note(`${name} has more values than there are axes.`)
    if (value.includes(null))
      drawing.note(`${name} lacks a value on some axes, where its line goes to the centre.`)
    return { name, value }
  })
  // One scale for all the axes, or their lengths could not be compared.
  const [least, most] = extent([0, ...data.flatMap(({ value }) => value)]) ?? [0, 1]
  const step = roundStep((most - least || 1) / 5)
  const [low, high] = [Math.floor(least / step), Math.max(1, Math.ceil(most / step))]
  const [min, max] = [low * step, high * step]
  drawing.note(`Every axis runs from ${tickText(min)} at the centre to ${quantityText(max, unit)}.`)
  const names = series.map(({ name }) => name)
  return {
    option: {
      legend: legendOf(names, drawing),
      radar: {
        indicator: axes.map((name) => ({ name, min, max })),
        splitNumber: high - low,
        center: ['50%', '57%'],
        radius: '68%',
        axisName: { color: theme.ink },
        axisLine: { lineStyle: { color: theme.edge } },
        splitLine: { lineStyle: { color: theme.line } },
        splitArea: { show: false },
      },
      tooltip: itemTooltip(({ name, dataIndex }) => lines(name, axes, data[dataIndex]?.value ?? [], drawing)),
      series: { type: 'radar', data, symbolSize: 5, areaStyle: { opacity: 0.12 } },
    },
    marks: axes.length * series.length,
    summary: `${listed(names, 'and')} on ${listed(axes, 'and')}`,
  }
}
