import { type ReactNode, useMemo } from 'react'
import { chartOf } from '../../../../model/widgets/outputs/charts'
import type { ChartKind } from '../../../../model/widgets/outputs/data-table'
import type { Output } from '../../../../model/widgets/outputs/port-output'
import { ChartCanvas } from '../ChartCanvas'
import { useChartTheme } from '../use-chart-theme'
import { DataBehind } from './DataBehind'
import type { RichProps } from './view'

export default function ChartView({
  kind,
  shape,
  display,
  label,
  enlarged,
}: RichProps<ChartKind>): ReactNode {
  const theme = useChartTheme()
  const output = useMemo(() => ({ kind, shape }) as Output<ChartKind>, [kind, shape])
  const chart = useMemo(() => chartOf(output, display, theme), [output, display, theme])
  return (
    <>
      <ChartCanvas chart={chart} label={label} height={enlarged ? '72vh' : undefined} />
      <DataBehind
        output={output}
        display={display}
        label={label}
        notes={chart.notes}
        startsOpen={chart.option === null}
      />
    </>
  )
}
