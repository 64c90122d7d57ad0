import { Link } from '@tanstack/react-router'
import { type ReactNode, useMemo } from 'react'
import type { SeekView } from '../../../api/schemas/seeks'
import type { SweepView } from '../../../api/schemas/sweeps'
import { apiPath } from '../../../client/api-client'
import { counted } from '../../../model/wording'
import { JobStatusBadge } from '../../jobs/JobStatusBadge'
import { AnnotationBar } from '../../library/AnnotationBar'
import { Badge } from '../../ui/Badge'
import { buttonClass } from '../../ui/Button'
import { CopyButton } from '../../ui/CopyButton'
import { classes } from '../../ui/classes'
import { scrollsByKeys } from '../../ui/focus'
import { Notice } from '../../ui/Notice'
import { Page } from '../../ui/Page'
import { Pager, pageOf, usePaging } from '../../ui/Pager'
import { Panel } from '../../ui/Panel'
import { ProgressBar } from '../../ui/ProgressBar'
import { ErrorNotice, LoadedPage } from '../../ui/states'
import { ChartCanvas } from '../../widgets/outputs/ChartCanvas'
import { useChartTheme } from '../../widgets/outputs/use-chart-theme'
import { useStudy } from '../api'
import { childLink, StudyContext, titleOf } from '../links'
import { useColumns } from '../results/use-columns'
import { StudyActions } from '../StudyActions'
import { seekChart } from './chart'

const RUNS_PER_PAGE = 25

export function SeekPage({ sweep }: { sweep: SweepView }): ReactNode {
  const { id } = sweep
  const { fixed } = useColumns(sweep)
  const query = useStudy<SeekView>(apiPath`/seeks/${id}`)
  const theme = useChartTheme()
  const chart = useMemo(() => query.data && seekChart(query.data, theme), [query.data, theme])
  return (
    <LoadedPage query={query}>
      {(seek) => (
        <Page
          title={`Goal seek: ${titleOf(seek.target)}`}
          context={
            <>
              <StudyContext target={seek.target} />
              <AnnotationBar id={id} />
            </>
          }
          description={`${seek.input} for ${seek.goal}`}
          actions={<StudyActions study={seek} />}
        >
          {query.error && <ErrorNotice error={query.error} />}
          <div className={classes('grid grid-cols-1 gap-5', chart && 'lg:grid-cols-2')}>
            <Result seek={seek} fixed={fixed} />
            {chart && (
              <Panel title="Plot">
                <div className="p-4">
                  <ChartCanvas chart={chart} label="Plot" />
                </div>
              </Panel>
            )}
          </div>
          <Runs seek={seek} />
        </Page>
      )}
    </LoadedPage>
  )
}

function Result({ seek, fixed }: { seek: SeekView; fixed: string }): ReactNode {
  const { answer, closest, status, outcome } = seek
  const shown = answer ?? closest
  const link = shown && childLink(shown)
  return (
    <Panel title="Result" aside={<JobStatusBadge status={status} />}>
      {status === 'running' ? (
        <div className="flex flex-col gap-3 p-4">
          Searching: {counted(seek.trials.length, 'run')} so far.
          <ProgressBar label="Searching" percent={undefined} />
        </div>
      ) : (
        <div className="flex flex-col gap-3 p-4">
          <p className="flex flex-wrap items-center gap-x-2 text-2xl font-semibold">
            {outcome === 'found' && answer ? (
              <>
                <span className="font-normal text-muted">{seek.input}</span> {answer.input_text}
                <CopyButton label="Copy the answer" text={() => answer.input_text} />
              </>
            ) : outcome === 'none' ? (
              'No answer found'
            ) : (
              'Not finished'
            )}
          </p>
          <p>{seek.statement}</p>
          {seek.error && <Notice tone="bad">{seek.error}</Notice>}
          {seek.warnings.map((warning) => (
            <Notice key={warning} tone="warn">
              {warning}
            </Notice>
          ))}
          <p className="text-muted empty:hidden">{seek.notes.join(' ')}</p>
          {fixed && <p className="text-muted">With {fixed}.</p>}
          {link && (
            <Link {...link} className={classes(buttonClass(), 'self-start')}>
              Open {answer ? 'its' : 'the closest'} {shown.job_id ? 'job' : 'run'}
            </Link>
          )}
        </div>
      )}
    </Panel>
  )
}

function Runs({ seek: { trials, input, output, answer } }: { seek: SeekView }): ReactNode {
  const paging = usePaging(trials.length, RUNS_PER_PAGE)
  return (
    <Panel title="Runs" aside={<Pager paging={paging} noun="runs" />}>
      <div ref={scrollsByKeys} className="relative overflow-x-auto">
        <table aria-label="Runs" className="data-table">
          <thead>
            <tr>
              <th className="w-40">{input}</th>
              <th className="w-48">{output.name}</th>
              <th>Goal</th>
            </tr>
          </thead>
          <tbody>
            {pageOf(trials, paging).map(([trial]) => {
              const link = childLink(trial)
              return (
                <tr
                  key={trial.position}
                  className={classes('*:py-1', trial.position === answer?.position && 'bg-good/10')}
                >
                  <td className="whitespace-nowrap">
                    {link ? (
                      <Link {...link} className="link">
                        {trial.input_text}
                      </Link>
                    ) : (
                      trial.input_text
                    )}
                  </td>
                  <td className="whitespace-nowrap">{trial.output_text}</td>
                  <td className={trial.standing === 'unknown' ? 'text-bad' : 'text-muted'}>
                    {trial.standing === 'meets' ? (
                      <Badge tone="good">Meets</Badge>
                    ) : trial.standing === 'unknown' ? (
                      (trial.error ?? 'No value')
                    ) : (
                      'Misses'
                    )}
                  </td>
                </tr>
              )
            })}
          </tbody>
        </table>
      </div>
    </Panel>
  )
}
