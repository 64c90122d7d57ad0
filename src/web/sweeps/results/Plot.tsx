import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { type ReactNode, useMemo, useState } from 'react'
import type { SweepHeatMap, SweepPoints, SweepRows, SweepView } from '../../../api/schemas/sweeps'
import { apiPath } from '../../../client/api-client'
import { api } from '../../api/client'
import { Choice } from '../../ui/fields'
import { Panel } from '../../ui/Panel'
import { Segmented } from '../../ui/Segmented'
import { ErrorNotice, Loading } from '../../ui/states'
import { ChartCanvas } from '../../widgets/outputs/ChartCanvas'
import { useChartTheme } from '../../widgets/outputs/use-chart-theme'
import { useSweepPart } from '../api'
import { childLink } from '../links'
import { heatChart, pointsChart, rowIndexOf } from './charts'
import type { ShownColumn } from './columns'
import type { Worst } from './WorstCase'
import { DIRECTIONS, usualDirection } from './worst-case'

const SHAPES = [
  { value: 'line', label: 'Line' },
  { value: 'scatter', label: 'Scatter' },
  { value: 'heat', label: 'Heat map' },
] as const
const MOST_LINES = 8

/** Columns by key. An empty key is none. */
interface Setting {
  shape: (typeof SHAPES)[number]['value']
  x: string
  output: string
  /** The series, or a heat map's other axis. */
  second: string
}

/** A line along the longest range of a grid, and points for a table, whose rows have no order. */
function usualSetting({ vary }: SweepView, inputs: ShownColumn[]): Omit<Setting, 'output'> {
  const countOf = (name: string): number => vary.find(({ input }) => input === name)?.count ?? 0
  const [x, second] = inputs.toSorted(
    (a, b) => Number(b.numeric) - Number(a.numeric) || countOf(b.name) - countOf(a.name),
  )
  if (vary.length === 0) return { shape: 'scatter', x: x?.key ?? '', second: '' }
  const shape = vary.length > 2 || (second && countOf(second.name) > MOST_LINES) ? 'heat' : 'line'
  return { shape, x: x?.key ?? '', second: second?.key ?? '' }
}

export function Plot({
  sweep,
  columns,
  worst,
}: {
  sweep: SweepView
  columns: ShownColumn[]
  worst: Worst
}): ReactNode {
  const [chosen, setChosen] = useState<Partial<Setting>>({})
  const choose = (change: Partial<Setting>): void => setChosen({ ...chosen, ...change })
  const varying = columns.filter(({ role }) => role !== 'fixed')
  const inputs = varying.filter(({ role }) => role === 'input')
  const setting = { ...usualSetting(sweep, inputs), output: worst.column.key, ...chosen }
  const { shape } = setting
  const isHeat = shape === 'heat'
  const find = (key: string): ShownColumn | undefined => varying.find((column) => column.key === key)
  const x = find(setting.x) ?? (isHeat ? varying[0] : undefined)
  const second = find(setting.second) ?? (isHeat ? varying.find((column) => column !== x) : undefined)
  const output = find(setting.output) ?? worst.column
  const keep = output.key === worst.column.key ? worst.direction : usualDirection(output)

  const points = useSweepPart<SweepPoints>(
    sweep,
    'points',
    isHeat ? null : { x: x?.key, y: output.key, series: second?.key, shape },
  )
  const heat = useSweepPart<SweepHeatMap>(
    sweep,
    'heat-map',
    isHeat ? { x: x?.key, y: second?.key, z: output.key, keep } : null,
  )
  const theme = useChartTheme()
  const worstIndex = worst.row?.index
  const chart = useMemo(() => {
    if (shape !== 'heat')
      return (
        points.data && pointsChart(points.data, { shape, x, y: output, series: second, worstIndex }, theme)
      )
    return heat.data && x && second && heatChart(heat.data, { x, y: second, z: output, worstIndex }, theme)
  }, [shape, points.data, heat.data, x, second, output, worstIndex, theme])

  const navigate = useNavigate()
  const open = useMutation({
    async mutationFn(offset: number) {
      const { rows } = await api.get<SweepRows>(apiPath`/sweeps/${sweep.id}/rows`, {
        query: { offset, limit: 1 },
      })
      const link = rows[0] && childLink(rows[0])
      if (link) await navigate(link)
    },
  })
  const error = (isHeat ? heat : points).error ?? open.error
  const optionsOf = (some: ShownColumn[], none?: string): [string, string][] => [
    ...(none && !isHeat ? [['', none] as [string, string]] : []),
    ...some.map(({ key, name }): [string, string] => [key, name]),
  ]
  const kept = DIRECTIONS.find(([direction]) => direction === keep)?.[1].toLowerCase()
  const sharesCells = isHeat && chart && chart.marks < sweep.completed

  return (
    <Panel
      title="Plot"
      aside={
        <Segmented
          aria-label="Kind of plot"
          options={[...SHAPES]}
          value={shape}
          onChange={(picked) => choose({ shape: picked })}
        />
      }
    >
      <div className="flex flex-col gap-3 p-4">
        <div className="grid grid-cols-2 gap-2 sm:grid-cols-3">
          <Choice
            label={isHeat ? 'Colour' : 'Y axis'}
            options={optionsOf(varying.filter(({ numeric }) => numeric))}
            value={output.key}
            onChange={(key) => choose({ output: key })}
          />
          <Choice
            label="X axis"
            options={optionsOf(varying, 'Row order')}
            value={x?.key ?? ''}
            onChange={(key) => choose({ x: key })}
          />
          <Choice
            label={isHeat ? 'Y axis' : 'Series'}
            options={optionsOf(varying, 'None')}
            value={second?.key ?? ''}
            onChange={(key) => choose({ second: key })}
          />
        </div>
        {error && <ErrorNotice error={error} />}
        <div className="min-h-80">
          {chart ? (
            <ChartCanvas
              key={shape}
              chart={chart}
              label="Plot"
              onPick={(value) => {
                const index = rowIndexOf(value)
                if (index !== undefined) open.mutate(index)
              }}
            />
          ) : (
            !error && <Loading label="Reading the rows…" />
          )}
        </div>
        <p className="text-xs text-muted empty:hidden">
          {[
            ...(chart?.notes ?? []),
            ...(sharesCells ? [`A cell of several rows shows one: the ${kept}.`] : []),
          ].join(' ')}
        </p>
      </div>
    </Panel>
  )
}
