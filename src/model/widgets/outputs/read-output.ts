import { type Result, succeed } from '../../result'
import { isRecord, type Value, type Values } from '../../values/value'
import { Walk } from '../../values/walk'
import { isScalarKind } from './kinds'
import { Part } from './part'
import * as charts from './read-charts'
import { readChoropleth, readMapPoints, readMapPolygons } from './read-maps'
import * as others from './read-others'
import { readPairs, readTable } from './read-table'
import type { OutputKind, OutputShapes } from './shapes'

const readText = (part: Part): string => part.text()

const READERS: { [Kind in OutputKind]: (part: Part) => OutputShapes[Kind] } = {
  text: readText,
  stream_text: readText,
  markdown: readText,
  latex: readText,
  code: readText,
  number: (part) => (typeof part.value === 'bigint' ? part.value : part.number()),
  boolean: (part) =>
    typeof part.value === 'boolean' ? part.value : part.needs('true, false, 0 or 1', false),
  progress: others.readProgress,
  image: others.readMediaUrl,
  audio: others.readMediaUrl,
  video: others.readMediaUrl,
  table: readTable,
  kv: readPairs,
  chart_line: charts.readXyChart,
  chart_area: charts.readXyChart,
  chart_bar: charts.readXyChart,
  chart_scatter: charts.readScatterChart,
  chart_pie: charts.readPieChart,
  chart_histogram: charts.readHistogram,
  chart_boxplot: charts.readBoxPlot,
  chart_heatmap: charts.readHeatmap,
  chart_candlestick: charts.readCandlesticks,
  chart_radar: charts.readRadarChart,
  chart_sankey: charts.readSankey,
  chart_treemap: charts.readTreemap,
  chart_network: charts.readNetwork,
  map_points: readMapPoints,
  map_heatmap: readMapPoints,
  map_route: readMapPoints,
  map_polygons: readMapPolygons,
  map_choropleth: readChoropleth,
  image_grid: others.readImageGrid,
  image_compare: (part) => ({
    before: others.readMediaUrl(part.get('before')),
    after: others.readMediaUrl(part.get('after')),
  }),
  diff: (part) => ({ before: part.get('before').text(), after: part.get('after').text() }),
  tree: (part) => ({ root: others.readTreeNode(part.get('root')) }),
  timeline: others.readTimeline,
  gantt: others.readGantt,
  log: others.readLog,
  file: others.readFile,
}

/**
 * Takes a value out of its `{"value": …}` wrapper, if it has one. A boolean's 0 or 1 becomes false or true.
 * @example unwrapOutput('number', { value: 0.25, format: 'percent' }) // 0.25, and { format: 'percent' }
 */
export function unwrapOutput(kind: string, given: Value): { value: Value; overrides: Values } {
  const isWrapped =
    isRecord(given) &&
    Object.hasOwn(given, 'value') &&
    (isScalarKind(kind) || Object.keys(given).length === 1)
  const { value = null, ...overrides } = isWrapped ? given : { value: given }
  return { value: kind === 'boolean' && (value === 0 || value === 1) ? value === 1 : value, overrides }
}

/** An output, wrapped or not and however spelt, in the one shape of its kind. Problems call it `name`. */
export function readOutput<Kind extends OutputKind>(
  kind: Kind,
  value: Value,
  name: string = kind,
): Result<OutputShapes[Kind]> {
  const walk = new Walk('output', name)
  const shape = READERS[kind](new Part(unwrapOutput(kind, value).value, walk, name))
  return walk.failed ? { ok: false, problems: walk.problems } : succeed(shape)
}
