import { type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from './client'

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
