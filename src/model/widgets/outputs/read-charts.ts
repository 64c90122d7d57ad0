import { quote } from '../../wording'
import type { Part } from './part'
import type {
  AxisLabels,
  BoxPlot,
  Candlesticks,
  Heatmap,
  Histogram,
  NamedValues,
  Network,
  PieChart,
  Position,
  RadarChart,
  Sankey,
  ScatterChart,
  Treemap,
  XyChart,
} from './shapes'

export function readAxisLabels(chart: Part): AxisLabels {
  return { xLabel: chart.get('x_label').optional?.name(), yLabel: chart.get('y_label').optional?.name() }
}

function seriesName(series: Part, index: number): string {
  return series.get('name', 'label').optional?.name() ?? `Series ${index + 1}`
}

function positionOrGap(part: Part): Position | null {
  return part.value === null ? null : part.position()
}

export function readXyChart(chart: Part): XyChart {
  return {
    x: chart.get('x').list(positionOrGap),
    series: chart.get('series').list((series, index) => ({
      name: seriesName(series, index),
      y: series.get('y').data(),
      mode: series.get('mode').optional?.name(),
    })),
    ...readAxisLabels(chart),
  }
}

function readScatterPoints(series: Part): ScatterChart['series'][number]['points'] {
  if (series.get('x').isAbsent) {
    return series.get('points').list((point) => ({
      x: positionOrGap(point.get('x')),
      y: point.get('y').datum(),
      label: point.get('label').optional?.name(),
    }))
  }
  const x = series.get('x').list(positionOrGap)
  const y = series.get('y')
  const heights = y.data()
  if (heights.length !== x.length) y.needs(`one number for each of the ${x.length} in x`, null)
  return x.map((position, index) => ({ x: position, y: heights[index] ?? null }))
}

export function readScatterChart(chart: Part): ScatterChart {
  return {
    series: chart
      .get('series')
      .list((series, index) => ({ name: seriesName(series, index), points: readScatterPoints(series) })),
    ...readAxisLabels(chart),
  }
}

export function readPieChart(chart: Part): PieChart {
  return {
    slices: chart
      .get('slices')
      .list((slice) => ({ label: slice.get('label', 'name').name(), value: slice.get('value').datum() })),
  }
}

function readBins(bins: Part): Histogram['bins'] {
  if (bins.isAbsent || bins.value === 'auto') return undefined
  if (!Array.isArray(bins.value)) {
    const count = bins.number()
    return Number.isInteger(count) && count > 0 ? count : bins.needs('a whole number above 0', undefined)
  }
  const edges = bins.list((edge) => edge.finite())
  const rises = edges.length > 1 && edges.every((edge, index) => edge > (edges[index - 1] ?? -Infinity))
  return rises ? edges : bins.needs('two or more edges in rising order', undefined)
}

export function readHistogram(chart: Part): Histogram {
  return { values: chart.get('values').data(), bins: readBins(chart.get('bins')), ...readAxisLabels(chart) }
}

function readNamedValues(chart: Part): NamedValues[] {
  return chart
    .get('series')
    .list((series, index) => ({ name: seriesName(series, index), values: series.get('values').data() }))
}

export function readBoxPlot(chart: Part): BoxPlot {
  return { series: readNamedValues(chart), ...readAxisLabels(chart) }
}

export function readRadarChart(chart: Part): RadarChart {
  return { axes: chart.get('axes').list((axis) => axis.name()), series: readNamedValues(chart) }
}

export function readHeatmap(chart: Part): Heatmap {
  return {
    z: chart.get('z').list((row) => row.data()),
    x: chart.get('x', 'x_labels').optional?.list((label) => label.position()),
    y: chart.get('y', 'y_labels').optional?.list((label) => label.position()),
    ...readAxisLabels(chart),
  }
}

export function readCandlesticks(chart: Part): Candlesticks {
  return {
    points: chart.get('points').list((point) => ({
      t: point.get('t').position(),
      open: point.get('open').datum(),
      high: point.get('high').datum(),
      low: point.get('low').datum(),
      close: point.get('close').datum(),
    })),
    ...readAxisLabels(chart),
  }
}

/** Reads `nodes`, and gives a reader of the references to them: by id, else by place in the list. */
function readNodes<Rest>(
  chart: Part,
  readRest: (node: Part) => Rest,
): { nodes: ({ id: string; label: string } & Rest)[]; idOf: (reference: Part) => string } {
  const ids = new Set<string>()
  const nodes = chart.get('nodes').list((node) => {
    const idPart = node.get('id', 'label', 'name')
    const id = idPart.name()
    if (ids.has(id)) idPart.report(`is ${quote(id)}, as is that of an earlier node. Give each its own id.`)
    ids.add(id)
    return { id, label: node.get('label', 'name').optional?.name() ?? id, ...readRest(node) }
  })
  const idOf = (reference: Part): string => {
    const id = reference.name()
    if (ids.has(id)) return id
    const placed = typeof reference.value === 'number' ? nodes[reference.value] : undefined
    return placed?.id ?? reference.needs('the id of a node', id)
  }
  return { nodes, idOf }
}

export function readSankey(chart: Part): Sankey {
  const { nodes, idOf } = readNodes(chart, () => ({}))
  const links = chart.get('links').list((link) => ({
    source: idOf(link.get('source')),
    target: idOf(link.get('target')),
    value: link.get('value').datum(),
  }))
  return { nodes, links }
}

export function readTreemap(chart: Part): Treemap {
  const { nodes, idOf } = readNodes(chart, (node) => ({
    value: node.get('value').optional?.number() ?? null,
    parent: node.get('parent'),
  }))
  return {
    nodes: nodes.map(({ parent, ...node }) =>
      parent.isAbsent || parent.value === '' ? node : { ...node, parent: idOf(parent) },
    ),
  }
}

export function readColour(owner: Part): string | undefined {
  return owner.get('colour', 'color').optional?.name()
}

export function readNetwork(chart: Part): Network {
  const { nodes, idOf } = readNodes(chart, (node) => ({
    x: node.get('x').optional?.finite(),
    y: node.get('y').optional?.finite(),
    colour: readColour(node),
  }))
  const edges = chart.get('edges').list((edge) => ({
    source: idOf(edge.get('source')),
    target: idOf(edge.get('target')),
    label: edge.get('label').optional?.name(),
    weight: edge.get('weight').optional?.number(),
    colour: readColour(edge),
  }))
  return { nodes, edges }
}
