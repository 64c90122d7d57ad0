import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { JobList, JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import type { JobStatus } from '../../model/job'
import { api, queryClient } from './client'
import { REFRESH_MS } from './packages'

export interface JobFilter {
  package?: string
  function?: string
  status?: JobStatus
}

export function useJobs(filter: JobFilter, limit: number, offset: number): UseQueryResult<JobList> {
  const query = { ...filter, limit, offset }
  return useQuery({
    queryKey: ['jobs', query],
    queryFn: ({ signal }) => api.get<JobList>('/jobs', { query, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
}

/** Fetched once: `useJobStream` keeps it current. */
export function useJob(id: string | undefined): UseQueryResult<JobView> {
  return useQuery({
    queryKey: ['job', id],
    queryFn: ({ signal }) => api.get<JobView>(apiPath`/jobs/${id ?? ''}`, { signal }),
    enabled: id !== undefined,
    staleTime: Number.POSITIVE_INFINITY,
    structuralSharing: false,
  })
}

export function updateJob(id: string, change: (job: JobView) => JobView): void {
  queryClient.setQueryData<JobView>(['job', id], (job) => job && change(job))
}

export function refreshJobs(): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: ['jobs'] })
}
