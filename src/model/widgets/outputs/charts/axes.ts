import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from 'echarts'
import { isNonFinite } from '../../../units/numeral'
import { excerpt } from '../../../wording'
import { withUnit } from '../display'
import { quantityText, significant } from '../format-number'
import type { Datum, Position } from '../shapes'
import { extent } from '../statistics'
import { hasZone, readTime, timeText } from '../times'
import { amount, type Drawing, drawable, TOOLTIP_DIGITS } from './drawing'

/** The part of an axis's option that suits either direction. */
export type Axis = XAXisComponentOption & YAXisComponentOption

/** Enough to tell close ticks apart, and too few to show the noise of adding their steps. */
const TICK_DIGITS = 12
const MAX_LOG_TICKS = 8

function powerText(value: number): string {
  return Number(value.toPrecision(TICK_DIGITS)).toExponential().replace('e+', 'e')
}

export function tickText(value: number): string {
  return Math.abs(value) >= 1e7 ? powerText(value) : significant(value, TICK_DIGITS)
}

function axis(title: string, { theme }: Drawing, own: object, label: object = {}): Axis {
  return {
    name: title,
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: { color: theme.muted },
    axisLine: { onZero: false, lineStyle: { color: theme.edge } },
    axisLabel: { color: theme.muted, hideOverlap: true, ...label },
    splitLine: { lineStyle: { color: theme.line } },
    ...own,
  }
}

export function numberAxis(
  title: string,
  drawing: Drawing,
  own: { scale?: boolean; minInterval?: number } = {},
): Axis {
  return axis(title, drawing, { type: 'value', ...own }, { formatter: tickText })
}

/** From one power of ten to another. Bars rise from its foot, which lies below the least of them. */
function logAxis(title: string, values: Datum[], hasBars: boolean, drawing: Drawing): Axis {
  const [least, most] = extent(values.filter((value) => Number(value) > 0)) ?? [1, 10]
  const low = hasBars ? Math.ceil(Math.log10(least)) - 1 : Math.floor(Math.log10(least))
  const decades = Math.max(1, Math.ceil(Math.log10(most)) - low)
  const interval = Math.ceil(decades / MAX_LOG_TICKS)
  const min = Number(`1e${low}`)
  const own = {
    type: 'log',
    min,
    max: Number(`1e${low + interval * Math.ceil(decades / interval)}`),
    startValue: min,
    interval,
    // Only within one decade do the fine lines fall on 2, 3, … 9 times a tick.
    minorTick: { splitNumber: 9 },
    minorSplitLine: { show: interval === 1, lineStyle: { color: drawing.theme.line, opacity: 0.5 } },
  }
  const formatter = (value: number): string =>
    value >= 1e4 || value < 1e-3 ? powerText(value) : tickText(value)
  return axis(title ? `${title}, log scale` : 'Log scale', drawing, own, { formatter })
}

/** The y axis for these values. What is `filled` down to the axis must start at zero, or its size would mislead. */
export function heightAxis(values: Datum[], drawing: Drawing, filled = false): Axis {
  const title = withUnit(drawing.yLabel, drawing.unit)
  return drawing.logY
    ? logAxis(title, values, filled, drawing)
    : numberAxis(title, drawing, { scale: !filled })
}

export function positionText(position: Position | null): string {
  return typeof position === 'number' ? significant(position) : (position ?? '')
}

/** ECharts leaves out labels that would collide. That suits numbers and dates, but a name cannot be guessed. */
function labelsFor(names: (Position | null)[]): object {
  const all = { interval: 0, hideOverlap: false }
  const areNames = names.some((name) => typeof name === 'string' && !/^[\d.-]/.test(name))
  if (!areNames || names.length > 40) return {}
  if (names.length <= 6) return { ...all, width: 440 / Math.max(4, names.length), overflow: 'break' }
  const fitsAcross = names.every((name) => positionText(name).length * names.length <= 60)
  return fitsAcross ? all : { ...all, rotate: 45, width: 110, overflow: 'truncate' }
}

export function categoryAxis(title: string, names: (Position | null)[], drawing: Drawing): Axis {
  const own = { type: 'category', data: names.map(positionText) }
  return axis(title, drawing, own, { formatter: excerpt, ...labelsFor(names) })
}

/** Categories up the side, where each has a line to itself. */
export function rowAxis(names: (Position | null)[], drawing: Drawing, inverse = false): Axis {
  const own = { type: 'category', data: names.map(positionText), inverse }
  return axis(drawing.yLabel ?? '', drawing, own, { width: 170, overflow: 'truncate' })
}

export function xTitle({ xLabel, xUnit }: Drawing): string {
  return withUnit(xLabel, xUnit)
}

export interface Scale {
  axis: Axis
  /** Where each position lies on the axis. */
  places: Datum[]
  text(place: number): string
}

/** An axis of numbers or of times, if all the positions are one or the other. */
export function continuousScale(positions: (Position | null)[], drawing: Drawing): Scale | undefined {
  const title = xTitle(drawing)
  const missing = positions.filter((position) => position === null).length
  if (missing > 0) drawing.note(`${amount(missing, 'point')} without an x, and not drawn.`)
  if (positions.every((position) => typeof position !== 'string' || isNonFinite(position))) {
    const numbers = positions.map((position) => (position === null ? null : Number(position)))
    return {
      axis: drawing.logX
        ? logAxis(title, numbers, false, drawing)
        : numberAxis(title, drawing, { scale: true, minInterval: numbers.every(Number.isInteger) ? 1 : 0 }),
      places: drawable(numbers, drawing.xLabel ?? 'x', drawing.logX, drawing),
      text: (place) => quantityText(place, drawing.xUnit, TOOLTIP_DIGITS),
    }
  }
  const times = positions.map((position) => (position === null ? null : readTime(position)))
  if (times.includes(undefined)) return undefined
  if (positions.some(hasZone)) drawing.note('Times are shown in UTC.')
  const formatter = { year: '{yyyy}', month: '{MMM} {yyyy}', day: '{d} {MMM}' }
  return {
    axis: axis(title, drawing, { type: 'time', splitNumber: 5 }, { formatter }),
    places: times as Datum[],
    text: timeText,
  }
}

/** An axis on which each position has a place of its own, in order. */
export function categoryScale(positions: (Position | null)[], drawing: Drawing): Scale {
  return {
    axis: categoryAxis(xTitle(drawing), positions, drawing),
    places: positions.map((_, index) => index),
    text: (place) => positionText(positions[place] ?? null),
  }
}

/** The margins hold the axes' labels and titles, however long. */
export function gridOf({ top = 12, right = 16, bottom = 4 } = {}): EChartsOption['grid'] {
  const margins = { top, right, bottom, left: 4 }
  return { ...margins, outerBounds: margins, outerBoundsContain: 'all' }
}

/** A bar under the chart, for zooming into data too dense to read at once. */
export function zoomBar({ theme }: Drawing): EChartsOption['dataZoom'] {
  return {
    type: 'slider',
    bottom: 8,
    height: 16,
    brushSelect: false,
    showDataShadow: false,
    showDetail: false,
    borderColor: theme.edge,
    fillerColor: `${theme.muted}33`,
    handleStyle: { color: theme.surface, borderColor: theme.muted },
  }
}
