import { type UseQueryResult, useQuery } from '@tanstack/react-query'
import { Link, useSearch } from '@tanstack/react-router'
import { ArrowLeftRight } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ComparisonView } from '../../api/schemas/calculations'
import type { JobView } from '../../api/schemas/jobs'
import type { RunView } from '../../api/schemas/workflows'
import { findRecord } from '../../client/find-record'
import { SECTIONS, verdictOf } from '../../model/compare/comparison'
import { api } from '../api/client'
import { buttonClass } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { ErrorState, Loaded, Loading } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { ChangeTable } from './ChangeTable'
import { ChooseOther } from './ChooseOther'
import { subjectOf } from './subject'

const LOOK_AGAIN_MS = 500

type JobOrRun = JobView | RunView

function useRecord(id: string | undefined): UseQueryResult<JobOrRun> {
  return useQuery({
    queryKey: ['record', id],
    queryFn: async () => (await findRecord(api, id ?? '')).record,
    enabled: id !== undefined,
    refetchInterval: ({ state }) => state.data?.completed_at === null && LOOK_AGAIN_MS,
  })
}

export function ComparePage(): ReactNode {
  const { a, b } = useSearch({ from: '/compare' })
  const [first, second] = [useRecord(a), useRecord(b)]
  const error = first.error ?? second.error
  const swap = a && b && (
    <Link to="/compare" search={{ a: b, b: a }} className={buttonClass()}>
      <ArrowLeftRight size={15} /> Swap
    </Link>
  )
  function content(): ReactNode {
    if (!a) return <Notice>Open a job or a workflow run, and choose Compare there.</Notice>
    if (error) return <ErrorState error={error} />
    if (!first.data || (b && !second.data)) return <Loading />
    if (!second.data) return <ChooseOther record={first.data} />
    if (!first.data.completed_at || !second.data.completed_at)
      return <Loading label="Waiting for it to end…" />
    return <Differences a={a} b={second.data.id} />
  }
  return (
    <Page title="Compare" actions={swap}>
      <div className="grid gap-5 empty:hidden sm:grid-cols-2">
        {first.data && <Side letter="A" record={first.data} />}
        {second.data && <Side letter="B" record={second.data} />}
      </div>
      {content()}
    </Page>
  )
}

function Side({ letter, record }: { letter: string; record: JobOrRun }): ReactNode {
  const { id, kind, version, replayOf } = subjectOf(record)
  const name = 'job_id' in record ? `${record.package_name} ${record.function_name}` : record.workflow_slug
  return (
    <div className="flex min-w-0 items-center gap-3 rounded-lg border bg-surface px-4 py-3">
      <span className="grid size-8 shrink-0 place-items-center rounded-md bg-sunken font-semibold">
        {letter}
      </span>
      <div className="min-w-0">
        <Link
          to={kind === 'job' ? '/jobs/$id' : '/workflow-runs/$id'}
          params={{ id }}
          className="link font-medium"
        >
          {name}
        </Link>
        <div className="text-xs text-muted">
          {version && `Version ${version} · `}
          <Timestamp at={record.created_at} /> · {record.status}
          {replayOf && ' · a replay'}
        </div>
      </div>
    </div>
  )
}

function Differences({ a, b }: { a: string; b: string }): ReactNode {
  const comparison = useQuery({
    queryKey: ['comparison', a, b],
    queryFn: ({ signal }) => api.get<ComparisonView>('/compare', { query: { a, b }, signal }),
    staleTime: Number.POSITIVE_INFINITY,
  })
  return (
    <Loaded query={comparison}>
      {(found) => (
        <>
          <Notice tone={found.same_outputs ? 'good' : 'warn'}>{verdictOf(found)}</Notice>
          {Object.entries(SECTIONS).map(([key, title]) => {
            const changes = found[key as keyof typeof SECTIONS]
            return changes.length > 0 && <ChangeTable key={key} title={title} changes={changes} />
          })}
        </>
      )}
    </Loaded>
  )
}
