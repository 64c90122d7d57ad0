import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { SweepView } from '../../api/schemas/sweeps'
import { apiPath, type RequestOptions } from '../../client/api-client'
import { api } from '../api/client'

const PROGRESS_MS = 500
/** Sorting or plotting reads every row, which competes with the sweep itself. */
const RESULTS_MS = { least: 1500, perRow: 0.02 }

/** A sweep or a goal seek, kept fresh while it runs. */
export function useStudy<View extends { completed_at: string | null }>(path: string): UseQueryResult<View> {
  return useQuery({
    queryKey: ['study', path],
    queryFn: ({ signal }) => api.get<View>(path, { signal }),
    refetchInterval: ({ state }) => state.data?.completed_at === null && PROGRESS_MS,
  })
}

/**
 * A part of a sweep's results. Data that was asked for with another `query` is never given, as it would be
 * shown under the wrong names, unless `keepsLast` says that it may stand in.
 */
export function useSweepPart<Part>(
  sweep: SweepView,
  part: 'rows' | 'extremes' | 'points' | 'heat-map',
  query: RequestOptions['query'] | null,
  keepsLast = false,
): UseQueryResult<Part> {
  const asked = JSON.stringify([sweep.id, part, query])
  return useQuery<Part>({
    queryKey: ['sweep-part', asked, sweep.completed_at],
    queryFn: ({ signal }) =>
      api.get<Part>(apiPath`/sweeps/${sweep.id}/${part}`, { query: query ?? {}, signal }),
    enabled: query !== null,
    placeholderData: keepsLast
      ? keepPreviousData
      : (data, last) => (last?.queryKey[1] === asked ? data : undefined),
    staleTime: sweep.completed_at ? Number.POSITIVE_INFINITY : 0,
    refetchInterval: !sweep.completed_at && Math.max(RESULTS_MS.least, sweep.completed * RESULTS_MS.perRow),
  })
}
