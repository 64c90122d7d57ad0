import type { EChartsOption } from 'echarts'
import { grouped } from '../../../wording'
import type { ChartTheme } from '../colours'
import type { Display } from '../display'
import type { Datum } from '../shapes'

/** More than a label has room for: whoever points at a mark wants to tell it from its neighbours. */
export const TOOLTIP_DIGITS = 9

/** What a chart is drawn with, and where it says what the picture alone would hide. */
export interface Drawing extends Display {
  theme: ChartTheme
  note(sentence: string): void
}

export interface Picture {
  /** Null when the data cannot be drawn as this kind of chart. A note says why. */
  option: EChartsOption | null
  /** How many points, bars or cells it has. */
  marks: number
  /** In words, for those who cannot see it. */
  summary: string
  /** In pixels, where the data decides it. */
  height?: number
}

/** What ECharts gives a formatter, as far as these charts use it. */
export interface Hovered {
  dataIndex: number
  seriesIndex?: number
  dataType?: string
  name: string
  value?: unknown
}

/** For a tooltip of one mark. ECharts types the argument as that or a list, whatever the trigger. */
export function itemTooltip(text: (item: Hovered) => string): EChartsOption['tooltip'] {
  return { trigger: 'item', formatter: (item) => text(item as Hovered) }
}

/** @example amount(1, 'value') // '1 value is' */
export function amount(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? ' is' : 's are'}`
}

/** The numbers that an axis can show, with gaps for the others, and a note of what those were. */
export function drawable(
  values: Datum[],
  name: string,
  isLog: boolean | undefined,
  { note }: Drawing,
): Datum[] {
  let [notFinite, notPositive] = [0, 0]
  const kept = values.map((value) => {
    if (value === null) return null
    if (!Number.isFinite(value)) notFinite++
    else if (isLog && value <= 0) notPositive++
    else return value
    return null
  })
  if (notFinite > 0) note(`${name}: ${amount(notFinite, 'value')} infinite or not a number, and not drawn.`)
  if (notPositive > 0)
    note(`${name}: ${amount(notPositive, 'value')} zero or negative, which a log axis cannot show.`)
  return kept
}

/** Those with a size above zero, as nothing else has an area, and a note of the others. */
export function withArea<T extends { value: Datum }>(
  items: T[],
  noun: string,
  { note }: Drawing,
): (T & { value: number })[] {
  const kept = items.filter(
    (item): item is T & { value: number } => Number.isFinite(item.value) && Number(item.value) > 0,
  )
  const lost = items.filter(({ value }) => value !== 0).length - kept.length
  if (lost > 0) note(`${amount(lost, noun)} negative, missing or not finite, and not drawn.`)
  return kept
}

export function legendOf(names: string[], { theme }: Drawing): EChartsOption['legend'] {
  return {
    show: names.length > 1,
    type: 'scroll',
    top: 0,
    itemWidth: 16,
    itemHeight: 9,
    textStyle: { color: theme.ink },
    inactiveColor: theme.edge,
    pageIconColor: theme.muted,
    pageIconInactiveColor: theme.line,
    pageTextStyle: { color: theme.muted },
  }
}
