import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from 'echarts'
import { isNonFinite } from '../../../units/numeral'
import { excerpt } from '../../../wording'
import { withUnit } from '../display'
import { quantityText, significant } from '../format-number'
import type { Datum, Position } from '../shapes'
import { hasZone, readTime, timeText } from '../times'
import { amount, type Drawing, drawable } from './drawing'

/** The part of an axis's option that suits either direction. */
export type Axis = XAXisComponentOption & YAXisComponentOption

/** Enough digits to tell close ticks apart, and too few to show the noise of adding their steps. */
export function tickText(value: number): string {
  const size = Math.abs(value)
  return size >= 1e7
    ? Number(value.toPrecision(12)).toExponential().replace('e+', 'e')
    : significant(value, 12)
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
  {
    isLog = false,
    ...own
  }: { isLog?: boolean; scale?: boolean; min?: number; max?: number; minInterval?: number } = {},
): Axis {
  if (!isLog) return axis(title, drawing, { type: 'value', ...own }, { formatter: tickText })
  const minorSplitLine = { show: true, lineStyle: { color: drawing.theme.line, opacity: 0.5 } }
  return axis(
    title ? `${title}, log scale` : 'Log scale',
    drawing,
    { type: 'log', minorSplitLine },
    { formatter: tickText },
  )
}

export function positionText(position: Position | null): string {
  return typeof position === 'number' ? significant(position) : (position ?? '')
}

export function categoryAxis(
  title: string,
  names: (Position | null)[],
  drawing: Drawing,
  own: object = {},
): Axis {
  // ECharts leaves out labels that would collide. A few bars must all keep theirs, so those wrap instead.
  const wrapped =
    names.length <= 8
      ? { interval: 0, width: 480 / Math.max(4, names.length), overflow: 'break', hideOverlap: false }
      : {}
  return axis(
    title,
    drawing,
    { type: 'category', data: names.map(positionText), ...own },
    { formatter: excerpt, ...wrapped },
  )
}

export function yTitle({ yLabel, unit }: Drawing): string {
  return withUnit(yLabel, unit)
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
      axis: numberAxis(title, drawing, { isLog: drawing.logX, scale: true }),
      places: drawable(numbers, drawing.xLabel ?? 'x', drawing.logX, drawing),
      text: (place) => quantityText(place, drawing.xUnit),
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
