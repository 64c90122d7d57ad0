import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type {
  RunList,
  RunStatus,
  RunView,
  WorkflowList,
  WorkflowVersion,
  WorkflowView,
} from '../../api/schemas/workflows'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from '../api/client'
import { allPages, REFRESH_MS } from '../api/packages'

/** Every workflow, archived ones included, by name. */
export function useWorkflows(): UseQueryResult<WorkflowView[]> {
  return useQuery({
    queryKey: ['workflows'],
    queryFn: ({ signal }) =>
      allPages(async (page) => {
        const query = { page, per_page: 500, include_archived: true }
        const { workflows, total } = await api.get<WorkflowList>('/workflows', { query, signal })
        return { items: workflows, total }
      }).then((workflows) => workflows.sort((a, b) => a.name.localeCompare(b.name))),
    refetchInterval: REFRESH_MS,
  })
}

export function refreshWorkflows(): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: ['workflows'] })
}

/** `wf` is a slug, `slug@version` or an id. By slug or workflow id, it gives the newest. */
export function fetchVersion(wf: string): Promise<WorkflowVersion> {
  return api.get<WorkflowVersion>(apiPath`/workflow-versions/${wf}`)
}

export function fetchWorkflow(wf: string): Promise<WorkflowView> {
  return api.get<WorkflowView>(apiPath`/workflows/${wf}`)
}

export function fetchRun(id: string): Promise<RunView> {
  return api.get<RunView>(apiPath`/workflow-runs/${id}`)
}

export interface RunFilter {
  workflow?: string
  status?: RunStatus
}

export function useRuns(filter: RunFilter, limit: number, offset: number): UseQueryResult<RunList> {
  const query = { ...filter, limit, offset }
  return useQuery({
    queryKey: ['workflow-runs', query],
    queryFn: ({ signal }) => api.get<RunList>('/workflow-runs', { query, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
}
