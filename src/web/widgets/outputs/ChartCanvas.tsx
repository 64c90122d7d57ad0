import {
  BarChart,
  BoxplotChart,
  CandlestickChart,
  CustomChart,
  GraphChart,
  HeatmapChart,
  LineChart,
  PieChart,
  RadarChart,
  SankeyChart,
  ScatterChart,
  TreemapChart,
} from 'echarts/charts'
import {
  DataZoomSliderComponent,
  GridComponent,
  LegendScrollComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components'
import { type ECharts, init, use as register } from 'echarts/core'
import { LabelLayout } from 'echarts/features'
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Chart } from '../../../model/widgets/outputs/charts'

register([
  ...[
    BarChart,
    BoxplotChart,
    CandlestickChart,
    CustomChart,
    GraphChart,
    HeatmapChart,
    LineChart,
    PieChart,
    RadarChart,
    SankeyChart,
    ScatterChart,
    TreemapChart,
  ],
  ...[
    DataZoomSliderComponent,
    GridComponent,
    LegendScrollComponent,
    TooltipComponent,
    VisualMapContinuousComponent,
  ],
  ...[LabelLayout, CanvasRenderer, SVGRenderer],
])

/** SVG is sharp in print and at any zoom, but slow beyond this. */
const MAX_SVG_MARKS = 2000
const USUAL_HEIGHT = 320

interface ChartCanvasProps {
  chart: Chart
  label: string
  /** In CSS. */
  height?: string
  /** Is given the value of a mark that was clicked. */
  onPick?: (value: unknown) => void
}

/** Draws what `chartOf` gives. Heavy: import it on demand. */
export function ChartCanvas({ chart, label, height, onPick }: ChartCanvasProps): ReactNode {
  const { option, marks, summary } = chart
  const [box, setBox] = useState<HTMLDivElement | null>(null)
  const instance = useRef<ECharts>(null)
  const renderer = marks > MAX_SVG_MARKS ? 'canvas' : 'svg'
  const pick = useEffectEvent((value: unknown) => onPick?.(value))

  useEffect(() => {
    if (!box) return
    const created = init(box, null, { renderer })
    const resizes = new ResizeObserver(() => {
      if (box.clientWidth !== created.getWidth() || box.clientHeight !== created.getHeight()) created.resize()
    })
    resizes.observe(box)
    created.on('click', ({ value }) => pick(value))
    instance.current = created
    return () => {
      resizes.disconnect()
      created.dispose()
    }
  }, [box, renderer])

  // biome-ignore lint/correctness/useExhaustiveDependencies: another renderer is another, empty, instance
  useEffect(() => {
    // Merged, so that a series hidden by the legend, or a zoom, outlasts the next points of a stream.
    if (box && option) instance.current?.setOption(option, { replaceMerge: ['series', 'xAxis', 'yAxis'] })
  }, [box, renderer, option])

  if (!option) return null
  if (marks === 0)
    return (
      <p className="rounded-md border border-dashed p-8 text-center text-muted">There is nothing to draw.</p>
    )
  return (
    <div
      // Merging cannot take a part away, so a chart with other parts starts afresh.
      key={Object.keys(option).join()}
      ref={setBox}
      role="img"
      aria-label={`${label}. ${summary}`}
      style={{ height: height ?? chart.height ?? USUAL_HEIGHT }}
      className="overflow-hidden"
    />
  )
}
