import type { Value } from '../../values/value'
import { type Display, withUnit } from './display'
import type { Output } from './port-output'
import type { AxisLabels, OutputKind, Table } from './shapes'

export type ChartKind = Extract<OutputKind, `chart_${string}` | 'gantt'>
export type MapKind = Extract<OutputKind, `map_${string}`>

export function hasDataTable(output: Output): output is Output<ChartKind | MapKind> {
  return /^(chart_|map_|gantt$)/.test(output.kind)
}

type Cell = Value | undefined

function tableOf(headings: string[], rows: Cell[][]): Table {
  const asValue = (cell: Cell): Value =>
    typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : (cell ?? null)
  return {
    // A column that the tool left out everywhere, such as that of labels, is not shown.
    columns: headings
      .map((label, index) => ({ key: String(index), label, type: 'text' as const }))
      .filter((_, index) => rows.length === 0 || rows.some((row) => row[index] !== undefined)),
    rows: rows.map((row) => Object.fromEntries(row.map((cell, index) => [index, asValue(cell)]))),
  }
}

const longest = (lists: unknown[][]): number => lists.reduce((most, list) => Math.max(most, list.length), 0)

/** A row for each place in the longest of these lists. */
function sideBySide(lists: Cell[][]): Cell[][] {
  return Array.from({ length: longest(lists) }, (_, index) => lists.map((list) => list[index]))
}

function namesOf(nodes: { id: string; label: string }[]): (id: string | undefined) => string | undefined {
  const labels = new Map<string | undefined, string>(nodes.map(({ id, label }) => [id, label]))
  return (id) => labels.get(id)
}

/** All the numbers behind a chart or map: its text alternative, and what is copied and exported. */
export function dataTable({ kind, shape }: Output<ChartKind | MapKind>, display: Display): Table {
  const labels = shape as AxisLabels
  const x = withUnit(labels.xLabel ?? display.xLabel ?? 'x', display.xUnit)
  const y = labels.yLabel ?? display.yLabel ?? 'y'
  const measured = (name: string): string => withUnit(name, display.unit)
  switch (kind) {
    case 'chart_line':
    case 'chart_area':
    case 'chart_bar':
      return tableOf(
        [x, ...shape.series.map(({ name }) => measured(name))],
        sideBySide([shape.x, ...shape.series.map((series) => series.y)]),
      )
    case 'chart_scatter':
      return tableOf(
        ['Series', x, measured(y), 'Label'],
        shape.series.flatMap(({ name, points }) =>
          points.map((point) => [name, point.x, point.y, point.label]),
        ),
      )
    case 'chart_pie':
      return tableOf(
        ['Slice', measured('Value')],
        shape.slices.map(({ label, value }) => [label, value]),
      )
    case 'chart_histogram':
      return tableOf([measured(labels.xLabel ?? display.xLabel ?? 'Value')], sideBySide([shape.values]))
    case 'chart_boxplot':
      return tableOf(
        shape.series.map(({ name }) => measured(name)),
        sideBySide(shape.series.map(({ values }) => values)),
      )
    case 'chart_heatmap':
      return tableOf(
        [x, y, measured('Value')],
        shape.z.flatMap((cells, row) =>
          cells.map((z, column) => [shape.x?.[column] ?? column, shape.y?.[row] ?? row, z]),
        ),
      )
    case 'chart_candlestick':
      return tableOf(
        ['Time', ...['Open', 'High', 'Low', 'Close'].map(measured)],
        shape.points.map(({ t, open, high, low, close }) => [t, open, high, low, close]),
      )
    case 'chart_radar':
      return tableOf(
        ['Axis', ...shape.series.map(({ name }) => measured(name))],
        sideBySide([shape.axes, ...shape.series.map(({ values }) => values)]),
      )
    case 'chart_sankey': {
      const nameOf = namesOf(shape.nodes)
      return tableOf(
        ['From', 'To', measured('Value')],
        shape.links.map(({ source, target, value }) => [nameOf(source), nameOf(target), value]),
      )
    }
    case 'chart_treemap': {
      const nameOf = namesOf(shape.nodes)
      return tableOf(
        ['Name', 'Part of', measured('Value')],
        shape.nodes.map(({ label, parent, value }) => [label, nameOf(parent), value]),
      )
    }
    case 'chart_network': {
      const nameOf = namesOf(shape.nodes)
      const joined = new Set(shape.edges.flatMap(({ source, target }) => [source, target]))
      return tableOf(
        ['From', 'To', 'Label', measured('Weight')],
        [
          ...shape.edges.map(({ source, target, label, weight }) => [
            nameOf(source),
            nameOf(target),
            label,
            weight,
          ]),
          ...shape.nodes.filter(({ id }) => !joined.has(id)).map(({ label }) => [label]),
        ],
      )
    }
    case 'gantt':
      return tableOf(
        ['Task', measured('Start'), measured('End')],
        shape.tasks.map(({ name, start, end }) => [name, start, end]),
      )
    case 'map_points':
    case 'map_heatmap':
    case 'map_route':
      return tableOf(
        ['Label', 'Latitude', 'Longitude', measured('Weight')],
        shape.points.map(({ label, lat, lng, weight }) => [label, lat, lng, weight]),
      )
    case 'map_polygons':
      return tableOf(
        ['Polygon', 'Latitude', 'Longitude'],
        shape.polygons.flatMap(({ label, coords }, index) =>
          coords.map((corner) => [label ?? index + 1, ...corner]),
        ),
      )
    case 'map_choropleth':
      return tableOf(['Region', measured('Value')], [...shape.values])
  }
}
