import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { NodeJobList, NodeState } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { api } from '../../api/client'
import { JobStatusBadge } from '../../jobs/JobStatusBadge'
import { Pager, useServerPaging } from '../../ui/Pager'
import { Panel } from '../../ui/Panel'
import { Loaded } from '../../ui/states'
import { NodeJob } from './NodeJob'

const PAGE_SIZE = 8
const REFRESH_MS = 700

interface NodeJobsProps {
  runId: string
  nodeKey: string
  state: NodeState
}

/** The jobs of a node that has several: one for each item, and for each try. */
export function NodeJobs({ runId, nodeKey, state }: NodeJobsProps): ReactNode {
  const page = useServerPaging(PAGE_SIZE)
  const [chosen, setChosen] = useState<string>()
  const query = { node: nodeKey, limit: PAGE_SIZE, offset: page.start }
  const list = useQuery({
    queryKey: ['workflow-run', runId, 'jobs', query, state.status],
    queryFn: ({ signal }) => api.get<NodeJobList>(apiPath`/workflow-runs/${runId}/jobs`, { query, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: state.status === 'running' && REFRESH_MS,
  })
  const openId = chosen ?? state.job_id
  return (
    <>
      <Panel title={state.items ? 'Items' : 'Tries'}>
        <Loaded query={list}>
          {({ jobs, total }) => (
            <>
              {total === 0 && <p className="p-4 text-muted">There are none.</p>}
              <ul className="divide-y">
                {jobs.map(({ item, job_id, status, error }, place) => (
                  <li key={job_id}>
                    <button
                      type="button"
                      aria-pressed={job_id === openId}
                      onClick={() => setChosen(job_id)}
                      className="flex w-full items-center gap-3 px-4 py-2 text-left -outline-offset-2 hover:bg-sunken aria-pressed:bg-accent/10"
                    >
                      <span className="font-medium">
                        {state.items ? `Item ${item + 1}` : `Try ${page.start + place + 1}`}
                      </span>
                      <span className="min-w-0 flex-1 truncate text-muted">{error}</span>
                      <JobStatusBadge status={status} />
                    </button>
                  </li>
                ))}
              </ul>
              <div className="border-t px-4 py-1.5 empty:hidden">
                <Pager paging={{ ...page, total }} noun="jobs" />
              </div>
            </>
          )}
        </Loaded>
      </Panel>
      {openId && <NodeJob id={openId} />}
    </>
  )
}
