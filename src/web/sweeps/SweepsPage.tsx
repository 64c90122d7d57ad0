import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { Grid3x3 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { SweepList, SweepSummary } from '../../api/schemas/sweeps'
import { api } from '../api/client'
import { REFRESH_MS } from '../api/packages'
import { JobStatusBadge } from '../jobs/JobStatusBadge'
import { Page } from '../ui/Page'
import { Pager, useServerPaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { Empty, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { titleOf } from './links'
import { progressText } from './results/progress-text'

const PAGE_SIZE = 25

export function SweepsPage(): ReactNode {
  const page = useServerPaging(PAGE_SIZE)
  const query = useQuery({
    queryKey: ['sweeps', page.start],
    queryFn: ({ signal }) =>
      api.get<SweepList>('/sweeps', { query: { limit: PAGE_SIZE, offset: page.start }, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
  const paging = { ...page, total: query.data?.total ?? 0 }
  return (
    <Page
      title="Sweeps"
      description="One calculation over many cases, and searches for the input that meets a goal."
    >
      <Panel title="Newest first" aside={<Pager paging={paging} noun="sweeps" />}>
        <Loaded query={query}>
          {({ sweeps, total }) =>
            total === 0 ? (
              <Empty icon={Grid3x3} title="No sweeps">
                Open a tool or a workflow, and press Sweep or Goal seek beside Run.
              </Empty>
            ) : (
              <ul className="divide-y">
                {sweeps.map((sweep) => (
                  <SweepLine key={sweep.id} sweep={sweep} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Panel>
    </Page>
  )
}

function SweepLine({ sweep }: { sweep: SweepSummary }): ReactNode {
  const { id, target, source, status, created_at } = sweep
  return (
    <li>
      <Link
        to="/sweeps/$id"
        params={{ id }}
        className="flex flex-wrap items-center gap-x-5 gap-y-1 px-4 py-2.5 -outline-offset-2 hover:bg-sunken"
      >
        <div className="w-44 max-lg:flex-1">
          <p className="truncate font-medium">{titleOf(target)}</p>
          <p className="truncate text-xs text-muted">
            {target.function_name === null ? target.version !== null && 'Version' : target.name}{' '}
            {target.version}
          </p>
        </div>
        <div className="min-w-0 flex-1 max-lg:order-last max-lg:basis-full">
          <p>{source}</p>
          <p className="text-xs text-muted">{progressText(sweep)}</p>
        </div>
        <div className="flex flex-col items-end gap-0.5 text-xs text-muted">
          <JobStatusBadge status={status} />
          <Timestamp at={created_at} brief />
        </div>
      </Link>
    </li>
  )
}
