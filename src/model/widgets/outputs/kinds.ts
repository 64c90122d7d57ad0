import type { OutputKind } from './shapes'

/** These come bare, or wrapped as `{"value": x, …}`. */
const SCALAR_OUTPUT_KINDS: readonly OutputKind[] = [
  'text',
  'stream_text',
  'markdown',
  'latex',
  'code',
  'number',
  'boolean',
  'progress',
  'image',
  'audio',
  'video',
]

export const OUTPUT_KINDS: readonly OutputKind[] = [
  ...SCALAR_OUTPUT_KINDS,
  'table',
  'kv',
  'chart_line',
  'chart_area',
  'chart_bar',
  'chart_scatter',
  'chart_pie',
  'chart_histogram',
  'chart_boxplot',
  'chart_heatmap',
  'chart_candlestick',
  'chart_radar',
  'chart_sankey',
  'chart_treemap',
  'chart_network',
  'map_points',
  'map_heatmap',
  'map_route',
  'map_polygons',
  'map_choropleth',
  'image_grid',
  'image_compare',
  'diff',
  'tree',
  'timeline',
  'gantt',
  'log',
  'file',
]

export function isOutputKind(kind: string): kind is OutputKind {
  return OUTPUT_KINDS.includes(kind as OutputKind)
}

export function isScalarKind(kind: string): boolean {
  return SCALAR_OUTPUT_KINDS.includes(kind as OutputKind)
}

/** The key of a job's result that holds, by output, the settings that came with its value. */
export const DISPLAY_KEY = '_display'
