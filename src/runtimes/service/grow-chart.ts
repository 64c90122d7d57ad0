import { listOf } from '../../model/types/flatten-schema'
import { isRecord, type Value, type Values } from '../../model/values/value'

type Series = Values & { y: Value[] }

/** A line or bar chart that is being added to. */
export type Chart = Values & { x: Value[]; series: Series[] }

/** Makes a chart of a placeholder, in place where it can. */
export function asChart(placeholder: Value | undefined): Chart {
  const chart = isRecord(placeholder) ? placeholder : {}
  const series = listOf(chart.series)
    .filter(isRecord)
    .map((one) => Object.assign(one, { y: listOf(one.y) }))
  return Object.assign(chart, { x: listOf(chart.x), series })
}

/** Appends `{x: [], series: [{name, y: []}]}`. Series match by name, or by place when they have none. */
export function appendColumns(chart: Chart, given: Values): void {
  const start = chart.x.length
  for (const x of [given.x ?? []].flat()) chart.x.push(x)
  for (const [index, added] of listOf(given.series).filter(isRecord).entries()) {
    let series =
      added.name === undefined ? chart.series[index] : chart.series.find(({ name }) => name === added.name)
    if (!series) {
      series = { ...added, y: [] }
      chart.series.push(series)
    }
    // With no x of their own, the values go on where their series stopped.
    if (chart.x.length > start) padTo(series, start)
    for (const y of [added.y === undefined ? [] : added.y].flat()) series.y.push(y)
  }
}

/** Appends one position. Each value goes to the series at its place, or of its name. */
export function appendPoint(
  chart: Chart,
  x: Value,
  values: [name: string, y: Value][],
  by: 'place' | 'name',
): void {
  for (const [index, [name, y]] of values.entries()) {
    let series = by === 'place' ? chart.series[index] : chart.series.find((one) => one.name === name)
    if (!series) {
      series = { name, y: [] }
      chart.series.push(series)
    }
    padTo(series, chart.x.length)
    series.y.push(y)
  }
  chart.x.push(x)
}

/** A series that skipped some positions has gaps there, or its later values would be drawn at the wrong x. */
function padTo({ y }: Series, length: number): void {
  while (y.length < length) y.push(null)
}
