import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { Upload } from '../../api/schemas/jobs'
import type { FiringList, NewScheduleBody, ScheduleList, ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { api, fileBody, queryClient } from '../api/client'
import { REFRESH_MS } from '../api/packages'
import type { FormReading } from '../form/read-form'

function useList(path: string, query: { app?: string }): UseQueryResult<ScheduleView[]> {
  return useQuery({
    queryKey: ['schedules', path, query],
    queryFn: async ({ signal }) => (await api.get<ScheduleList>(path, { query, signal })).schedules,
    refetchInterval: REFRESH_MS,
  })
}

export const useSchedules = (): UseQueryResult<ScheduleView[]> => useList('/schedules', {})

export const useCronJobs = (app?: string): UseQueryResult<ScheduleView[]> => useList('/cron', { app })

export function useSchedule(id: string): UseQueryResult<ScheduleView> {
  return useQuery({
    queryKey: ['schedules', id],
    queryFn: ({ signal }) => api.get<ScheduleView>(apiPath`/schedules/${id}`, { signal }),
    refetchInterval: (query) => query.state.data !== undefined && REFRESH_MS,
  })
}

export function useHistory(id: string, limit: number, offset: number): UseQueryResult<FiringList> {
  return useQuery({
    queryKey: ['schedules', id, 'history', limit, offset],
    queryFn: ({ signal }) =>
      api.get<FiringList>(apiPath`/schedules/${id}/history`, { query: { limit, offset }, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
}

export function refreshSchedules(): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: ['schedules'] })
}

export async function createSchedule(
  about: NewScheduleBody,
  { payload, files }: FormReading,
  uploadRoute: string,
): Promise<ScheduleView> {
  const uploads = [...files].map(async ([port, { source }]) => {
    if (typeof source === 'string') return [port, source]
    return [
      port,
      (await api.post<Upload>(uploadRoute, { body: await fileBody(source, { var_name: port }) })).upload_id,
    ]
  })
  const file_inputs = Object.fromEntries(await Promise.all(uploads))
  return api.post('/schedules', { body: { ...about, inputs: payload, file_inputs } })
}
