import type { SeekTrial, SeekView } from '../../../api/schemas/seeks'
import { inShownUnit } from '../../../model/seek/words'
import type { Chart } from '../../../model/widgets/outputs/charts'
import { itemTooltip } from '../../../model/widgets/outputs/charts/drawing'
import { type ChartTheme, seriesColour } from '../../../model/widgets/outputs/colours'
import { axisOf, framed, marker } from '../plotting'

/** The runs as points, with no line between them: nothing is known there. Null for a goal that is no number. */
export function seekChart(seek: SeekView, theme: ChartTheme): Chart | null {
  const { trials, output, is_range, input, input_unit } = seek
  if (typeof output.target !== 'number') return null
  const height = (amount: number): number =>
    inShownUnit(amount, { unit: output.unit, shownUnit: output.shown_unit })
  const drawn = trials.filter((trial) => typeof trial.output === 'number')
  const across = (trial: SeekTrial): number =>
    is_range ? trial.position : trials.findIndex(({ position }) => position === trial.position)
  const point = (trial: SeekTrial): number[] => [
    across(trial),
    height(Number(trial.output)),
    trials.indexOf(trial),
  ]
  const dots = (name: string, color: string, some: SeekTrial[]) => ({
    type: 'scatter' as const,
    name,
    color,
    symbolSize: 7,
    data: some.map(point),
  })
  const ends = [trials[0], trials.at(-1)].flatMap((trial) =>
    trial ? [[across(trial), height(Number(output.target))]] : [],
  )
  const marked = seek.answer ?? seek.closest
  const titled = (name: string, unit: string | null): string => (unit ? `${name} [${unit}]` : name)
  const option = {
    legend: {
      top: 0,
      right: 16,
      itemWidth: 14,
      itemHeight: 8,
      selectedMode: false,
      textStyle: { color: theme.muted },
    },
    xAxis: is_range
      ? axisOf(titled(input, input_unit), null, theme)
      : axisOf(
          input,
          trials.map(({ input_text }) => input_text),
          theme,
        ),
    yAxis: axisOf(titled(output.name, output.shown_unit), null, theme),
    series: [
      dots(
        'Meets',
        seriesColour(theme, 2),
        drawn.filter(({ standing }) => standing === 'meets'),
      ),
      dots(
        'Misses',
        theme.muted,
        drawn.filter(({ standing }) => standing !== 'meets'),
      ),
      {
        type: 'line' as const,
        name: 'Target',
        color: seriesColour(theme, 1),
        data: ends,
        symbol: 'none',
        silent: true,
        lineStyle: { type: 'dashed' as const, width: 1.5 },
      },
      marker(
        seek.answer ? 'Answer' : 'Closest',
        typeof marked?.output === 'number' ? point(marked) : undefined,
        theme,
      ),
    ],
    tooltip: itemTooltip(({ value }) => {
      const trial = trials[Number((value as number[])[2])]
      return `${input} = ${trial?.input_text}\n${output.name} = ${trial?.output_text}`
    }),
  }
  return {
    option: framed(option, theme),
    marks: drawn.length,
    summary: `${output.name} at each value of ${input} that was run.`,
    notes: [],
  }
}
