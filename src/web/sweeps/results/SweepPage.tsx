import { useParams } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { SweepExtremes, SweepView } from '../../../api/schemas/sweeps'
import { apiPath } from '../../../client/api-client'
import { JobStatusBadge } from '../../jobs/JobStatusBadge'
import { AnnotationBar } from '../../library/AnnotationBar'
import { Notice } from '../../ui/Notice'
import { Page } from '../../ui/Page'
import { ProgressBar } from '../../ui/ProgressBar'
import { ErrorNotice, LoadedPage } from '../../ui/states'
import { Timestamp } from '../../ui/Timestamp'
import { useStudy, useSweepPart } from '../api'
import { StudyContext, titleOf } from '../links'
import { StudyActions } from '../StudyActions'
import { SeekPage } from '../seek/SeekPage'
import { Plot } from './Plot'
import { progressText } from './progress-text'
import { RowTable } from './RowTable'
import { useColumns } from './use-columns'
import { type Worst, WorstCase } from './WorstCase'
import { type Direction, likelyMeasure, usualDirection } from './worst-case'

export function SweepPage(): ReactNode {
  const path = apiPath`/sweeps/${useParams({ from: '/sweeps/$id' }).id}`
  const query = useStudy<SweepView>(path)
  return (
    <LoadedPage query={query}>
      {(sweep) =>
        sweep.is_seek ? <SeekPage sweep={sweep} /> : <Sweep sweep={sweep} trouble={query.error} />
      }
    </LoadedPage>
  )
}

function Sweep({ sweep, trouble }: { sweep: SweepView; trouble: Error | null }): ReactNode {
  const shown = useColumns(sweep)
  const [chosen, choose] = useState<{ key: string; direction?: Direction }>()
  const outputs = shown.columns.filter(({ role, numeric }) => role === 'output' && numeric)
  const column = outputs.find(({ key }) => key === chosen?.key) ?? likelyMeasure(outputs)
  const extremes = useSweepPart<SweepExtremes>(sweep, 'extremes', column ? { column: column.key } : null)
  const direction = chosen?.direction ?? (column ? usualDirection(column) : 'max')
  const worst: Worst | undefined = column && { column, direction, row: extremes.data?.[direction] ?? null }
  const { status, completed, failed, total } = sweep

  return (
    <Page
      title={`Sweep: ${titleOf(sweep.target)}`}
      context={
        <>
          <StudyContext target={sweep.target} />
          <AnnotationBar id={sweep.id} />
        </>
      }
      description={sweep.source}
      actions={<StudyActions study={sweep} />}
    >
      <div className="flex flex-col gap-2">
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <JobStatusBadge status={status} />
          <span>{progressText(sweep)}</span>
          <span className="ml-auto text-xs text-muted">
            <Timestamp at={sweep.created_at} />
          </span>
        </div>
        {status === 'running' && (
          <ProgressBar label="Rows that have ended" percent={(100 * (completed + failed)) / total} />
        )}
      </div>
      {trouble && <ErrorNotice error={trouble} />}
      {sweep.error && <Notice tone="bad">{sweep.error}</Notice>}
      {worst && completed > 0 && (
        <div className="grid grid-cols-1 gap-5 lg:grid-cols-[minmax(0,1fr)_21rem]">
          <Plot sweep={sweep} columns={shown.columns} worst={worst} />
          <WorstCase {...{ sweep, worst, extremes, outputs }} columns={shown.columns} onChoose={choose} />
        </div>
      )}
      <RowTable sweep={sweep} shown={shown} worstIndex={worst?.row?.index} />
    </Page>
  )
}
