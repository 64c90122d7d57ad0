import { type ComponentType, lazy, memo, type ReactNode, useContext, useMemo } from 'react'
import { writeJson } from '../../../../model/json'
import type { Problem } from '../../../../model/result'
import type { Port } from '../../../../model/types/port-type'
import { getOwn } from '../../../../model/values/own-keys'
import type { Value } from '../../../../model/values/value'
import { displayOf } from '../../../../model/widgets/outputs/display'
import { type Output, readPortOutput } from '../../../../model/widgets/outputs/port-output'
import type { OutputKind } from '../../../../model/widgets/outputs/shapes'
import { CopyButton } from '../../../ui/CopyButton'
import { Notice } from '../../../ui/Notice'
import type { ViewProps } from '../../widget'
import { BlockTools } from '../Grid'
import { isBlock } from '../is-block'
import { PortFiles } from '../port-files'
import { copyOf } from './copy'
import { Enlarge } from './Enlarge'
import { InlineFileView, StoredFileView } from './FileViews'
import { LogLinesView, PairsView, TimelineView, TreeView } from './ListViews'
import { ImageCompareView, ImageGridView, MediaView } from './MediaViews'
import { BooleanView, NumberView, ProgressView, TextView } from './ScalarViews'
import { TableView } from './TableView'
import { CodeView, MarkdownView, StreamTextView } from './TextViews'
import type { RichProps } from './view'

const ChartView = lazy(() => import('./ChartView'))
const MapView = lazy(() => import('./MapView'))

const VIEWS: { [Kind in OutputKind]: ComponentType<RichProps<Kind>> } = {
  text: TextView,
  stream_text: StreamTextView,
  markdown: MarkdownView,
  latex: lazy(() => import('./LatexView')),
  code: CodeView,
  number: NumberView,
  boolean: BooleanView,
  progress: ProgressView,
  image: MediaView,
  audio: MediaView,
  video: MediaView,
  table: TableView,
  kv: PairsView,
  chart_line: ChartView,
  chart_area: ChartView,
  chart_bar: ChartView,
  chart_scatter: ChartView,
  chart_pie: ChartView,
  chart_histogram: ChartView,
  chart_boxplot: ChartView,
  chart_heatmap: ChartView,
  chart_candlestick: ChartView,
  chart_radar: ChartView,
  chart_sankey: ChartView,
  chart_treemap: ChartView,
  chart_network: ChartView,
  map_points: MapView,
  map_heatmap: MapView,
  map_route: MapView,
  map_polygons: MapView,
  map_choropleth: MapView,
  image_grid: ImageGridView,
  image_compare: ImageCompareView,
  diff: lazy(() => import('./DiffView')),
  tree: TreeView,
  timeline: TimelineView,
  gantt: ChartView,
  log: LogLinesView,
  file: InlineFileView,
}

const SHOWN_PROBLEMS = 5

/** The value of a port that names a kind of output, or what is wrong with it. */
export default memo(function RichOutput({ value, port, label }: ViewProps): ReactNode {
  const files = useContext(PortFiles)
  const read = useMemo(() => port && readPortOutput(port, value), [port, value])
  if (!port || !read) return null
  const file = getOwn(files, port.name)
  if (file) return <StoredFileView file={file} kind={port.widget?.kind} label={label} />
  if (!read.ok) return <Malformed problems={read.problems} value={value} label={label} />
  return <Shown output={read.value} value={value} port={port} label={label} />
})

function Shown({
  output,
  value,
  port,
  label,
}: {
  output: Output
  value: Value
  port: Port
  label: string
}): ReactNode {
  const display = useMemo(() => displayOf(port), [port])
  const View = VIEWS[output.kind] as ComponentType<RichProps<OutputKind>>
  const props = { ...output, display, port, label }
  if (!isBlock(output.kind)) return <View {...props} />
  const copy = copyOf(output, display, value)
  return (
    <>
      <BlockTools>
        <CopyButton label={`Copy ${copy.what} ${label}`} text={copy.text} />
        <Enlarge label={label} caption={port.caption}>
          <View {...props} enlarged />
        </Enlarge>
      </BlockTools>
      <View {...props} />
    </>
  )
}

function Malformed({
  problems,
  value,
  label,
}: {
  problems: Problem[]
  value: Value
  label: string
}): ReactNode {
  const lines = problems.slice(0, SHOWN_PROBLEMS).map(({ message }) => message)
  return (
    <Notice
      tone="bad"
      action={<CopyButton label={`Copy the JSON of ${label}`} text={() => writeJson(value, 2)} />}
    >
      {[...lines, ...(problems.length > lines.length ? ['There are more problems.'] : [])].join('\n')}
    </Notice>
  )
}
