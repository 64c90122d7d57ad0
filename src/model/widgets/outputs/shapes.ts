import type { Value, Values } from '../../values/value'

// The one shape of each kind of output, whichever way a tool spelt it.

/** A number to draw. Null is a gap. Unlike in a `Value`, it may be NaN or infinite. */
export type Datum = number | null
/** A place along an axis: a number, a date as text, or a name. */
export type Position = number | string
export type LatLng = [lat: number, lng: number]

export interface AxisLabels {
  xLabel?: string
  yLabel?: string
}

export interface TableColumn {
  key: string
  label: string
  type: 'number' | 'currency' | 'percent' | 'date' | 'boolean' | 'text'
  unit?: string
  precision?: number
}

export interface Table {
  columns: TableColumn[]
  rows: Values[]
  downloadable?: boolean
  /** How many rows the tool has, where it sent only some. */
  totalRows?: number
}

export interface Pair {
  key: string
  value: Value
}

export interface XyChart extends AxisLabels {
  x: (Position | null)[]
  series: { name: string; y: Datum[]; mode?: string }[]
}

export interface ScatterChart extends AxisLabels {
  series: { name: string; points: { x: Position | null; y: Datum; label?: string }[] }[]
}

export interface PieChart {
  slices: { label: string; value: Datum }[]
}

export interface Histogram extends AxisLabels {
  values: Datum[]
  /** How many, or their edges. */
  bins?: number | number[]
}

export interface NamedValues {
  name: string
  values: Datum[]
}

export interface BoxPlot extends AxisLabels {
  series: NamedValues[]
}

export interface Heatmap extends AxisLabels {
  /** One row for each y. */
  z: Datum[][]
  x?: Position[]
  y?: Position[]
}

export interface Candlesticks extends AxisLabels {
  points: { t: Position; open: Datum; high: Datum; low: Datum; close: Datum }[]
}

export interface RadarChart {
  axes: string[]
  series: NamedValues[]
}

export interface Sankey {
  nodes: { id: string; label: string }[]
  /** Between the ids of nodes. */
  links: { source: string; target: string; value: Datum }[]
}

export interface Treemap {
  nodes: { id: string; label: string; value: Datum; parent?: string }[]
}

export interface Network {
  nodes: { id: string; label: string; x?: number; y?: number; colour?: string }[]
  edges: { source: string; target: string; label?: string; weight?: number; colour?: string }[]
}

export interface MapView {
  center?: LatLng
  zoom?: number
}

export interface MapPoints extends MapView {
  points: { lat: number; lng: number; label?: string; colour?: string; weight?: number }[]
}

export interface MapPolygons extends MapView {
  polygons: { coords: LatLng[]; label?: string; colour?: string }[]
}

export interface Choropleth extends MapView {
  geojson: Values
  /** By the id of a feature. */
  values: Map<string, Datum>
}

export interface BeforeAndAfter {
  before: string
  after: string
}

export interface TreeNode {
  label: string
  children: TreeNode[]
}

export interface Timeline {
  events: { t: Position; label: string; description?: string }[]
}

export interface Gantt extends AxisLabels {
  tasks: { name: string; start: Position; end: Position }[]
}

export interface Log {
  /** `t` is ISO text or epoch seconds. */
  lines: { t?: Position; level: string; message: string }[]
}

export interface InlineFile {
  filename: string
  mimeType?: string
  /** A data URL, or bare base64. */
  data: string
}

export interface OutputShapes {
  text: string
  stream_text: string
  markdown: string
  latex: string
  code: string
  number: number | bigint
  boolean: boolean
  /** From 0 to 1, or null while unknown. */
  progress: number | null
  image: string
  audio: string
  video: string
  table: Table
  kv: { pairs: Pair[] }
  chart_line: XyChart
  chart_area: XyChart
  chart_bar: XyChart
  chart_scatter: ScatterChart
  chart_pie: PieChart
  chart_histogram: Histogram
  chart_boxplot: BoxPlot
  chart_heatmap: Heatmap
  chart_candlestick: Candlesticks
  chart_radar: RadarChart
  chart_sankey: Sankey
  chart_treemap: Treemap
  chart_network: Network
  map_points: MapPoints
  map_heatmap: MapPoints
  map_route: MapPoints
  map_polygons: MapPolygons
  map_choropleth: Choropleth
  image_grid: { images: { url: string; label?: string }[] }
  image_compare: BeforeAndAfter
  diff: BeforeAndAfter
  tree: { root: TreeNode }
  timeline: Timeline
  gantt: Gantt
  log: Log
  file: InlineFile
}

export type OutputKind = keyof OutputShapes
