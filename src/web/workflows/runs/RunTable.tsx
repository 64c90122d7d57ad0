import { Link } from '@tanstack/react-router'
import { BookmarkCheck, History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunSummary } from '../../../api/schemas/workflows'
import { JobStatusBadge } from '../../jobs/JobStatusBadge'
import { formatDuration } from '../../ui/format'
import { Pager, useServerPaging } from '../../ui/Pager'
import { Empty, Loaded } from '../../ui/states'
import { Timestamp } from '../../ui/Timestamp'
import { type RunFilter, useRuns, useWorkflows } from '../api'

export function durationOf({ started_at, completed_at }: RunSummary): string | undefined {
  return started_at && completed_at
    ? formatDuration(Date.parse(completed_at) - Date.parse(started_at))
    : undefined
}

interface RunTableProps {
  filter: RunFilter
  pageSize: number
  emptyHint: string
}

export function RunTable({ filter, pageSize, emptyHint }: RunTableProps): ReactNode {
  const page = useServerPaging(pageSize, filter)
  const names = new Map(useWorkflows().data?.map(({ id, name }) => [id, name]))
  return (
    <Loaded query={useRuns(filter, pageSize, page.start)}>
      {({ runs, total }) => (
        <>
          {total === 0 && (
            <Empty icon={History} title="No runs">
              {emptyHint}
            </Empty>
          )}
          <ul className="divide-y">
            {runs.map((run) => (
              <RunRow key={run.id} run={run} name={names.get(run.workflow_id ?? '') ?? run.workflow_slug} />
            ))}
          </ul>
          <div className="border-t px-4 py-1.5 empty:hidden">
            <Pager paging={{ ...page, total }} noun="runs" />
          </div>
        </>
      )}
    </Loaded>
  )
}

function RunRow({ run, name }: { run: RunSummary; name: string }): ReactNode {
  const facts = [
    run.version === null ? 'From a file' : `Version ${run.version}`,
    durationOf(run),
    run.error_message,
  ]
  return (
    <li>
      <Link
        to="/workflow-runs/$id"
        params={{ id: run.id }}
        className="flex items-center gap-5 px-4 py-2.5 -outline-offset-2 hover:bg-sunken"
      >
        <div className="min-w-0 flex-1">
          <div className="flex items-center gap-1.5 font-medium">
            <span className="truncate">{name}</span>
            {run.qa_tracked && (
              <BookmarkCheck role="img" aria-label="Tracked" size={14} className="shrink-0 text-accent" />
            )}
          </div>
          <div className="truncate text-xs text-muted">{facts.filter(Boolean).join(' · ')}</div>
        </div>
        <div className="flex flex-col items-end gap-0.5 text-xs text-muted">
          <JobStatusBadge status={run.status} />
          <Timestamp at={run.created_at} brief />
        </div>
      </Link>
    </li>
  )
}
