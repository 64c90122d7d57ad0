import { Link } from '@tanstack/react-router'
import { History } from 'lucide-react'
import { memo, type ReactNode, useMemo, useState } from 'react'
import type { JobSummary } from '../../api/schemas/jobs'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import { type JobFilter, useJobs } from '../api/jobs'
import { useFunctionVersion } from '../api/packages'
import { classes } from '../ui/classes'
import { formatDuration, functionTitle } from '../ui/format'
import { Pager } from '../ui/Pager'
import { Empty, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { JobStatusBadge } from './JobStatusBadge'
import { summarize } from './summarize'

interface JobTableProps {
  filter: JobFilter
  pageSize: number
  /** Says how jobs come to be here, while there are none. */
  emptyHint: string
  /** On a tool's page, a row opens its job in the form. Elsewhere it leads to the job's page. */
  inForm?: { openId: string | undefined; onOpen: (id: string) => void }
}

export function JobTable({ filter, pageSize, emptyHint, inForm }: JobTableProps): ReactNode {
  const [index, show] = useState(0)
  const start = index - (index % pageSize)
  const query = useJobs(filter, pageSize, start)
  return (
    <Loaded query={query}>
      {({ jobs, total }) =>
        total === 0 ? (
          <Empty icon={History} title="No jobs">
            {emptyHint}
          </Empty>
        ) : (
          <>
            <ul className="@container divide-y">
              {jobs.map((job) => (
                <JobRow key={job.id} job={job} inForm={inForm} />
              ))}
            </ul>
            <div className="border-t px-4 py-1.5 empty:hidden">
              <Pager paging={{ start, size: pageSize, total, show }} noun="jobs" />
            </div>
          </>
        )
      }
    </Loaded>
  )
}

function JobRow({ job, inForm }: { job: JobSummary } & Pick<JobTableProps, 'inForm'>): ReactNode {
  const ports = useFunctionVersion(job.function_id).data?.ports
  const className = classes(
    'grid grid-cols-[minmax(0,1fr)_auto] items-center gap-x-5 gap-y-1 px-4 py-2.5 -outline-offset-2 hover:bg-sunken @2xl:grid-cols-[10rem_minmax(0,1fr)_auto]',
    inForm?.openId === job.id && 'bg-accent/5 shadow-[inset_2px_0_var(--color-accent)]',
  )
  const content = (
    <>
      <div className="min-w-0">
        <div className="truncate font-medium">
          {inForm ? <Timestamp at={job.created_at} brief /> : functionTitle(job.function_name)}
        </div>
        <div className="truncate text-xs text-muted">
          {inForm ? 'Version' : job.package_name} {job.version}
        </div>
      </div>
      <div className="min-w-0 @max-2xl:order-last @max-2xl:col-span-2">
        {job.error ? (
          <div className="truncate">{job.error}</div>
        ) : (
          <Summary values={job.result} ports={ports?.outputs} />
        )}
        <div className="text-xs">
          <Summary values={job.given_inputs} ports={ports?.inputs} />
        </div>
      </div>
      <div className="flex flex-col items-end gap-0.5 text-xs text-muted">
        <JobStatusBadge status={job.status} />
        {inForm ? (
          job.duration_ms !== null && formatDuration(job.duration_ms)
        ) : (
          <Timestamp at={job.created_at} brief />
        )}
      </div>
    </>
  )
  return (
    <li>
      {inForm ? (
        <Link to="." search={{ job: job.id }} onClick={() => inForm.onOpen(job.id)} className={className}>
          {content}
        </Link>
      ) : (
        <Link to="/jobs/$id" params={{ id: job.id }} className={className}>
          {content}
        </Link>
      )}
    </li>
  )
}

// Nothing shows until the ports are known, as a number without its unit would mislead.
const Summary = memo(function Summary({
  values,
  ports,
}: {
  values: Values | null
  ports: Port[] | undefined
}): ReactNode {
  const parts = useMemo(() => (values && ports ? summarize(values, ports) : []), [values, ports])
  // What does not fit wraps out of sight whole, since a number that is cut short is another number.
  return (
    <div className="flex max-h-lh flex-wrap gap-x-4 overflow-hidden">
      {parts.map(({ name, label, text }) => (
        <span key={name} className="truncate">
          <span className="text-muted">{label}</span> {text}
        </span>
      ))}
    </div>
  )
})
