import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { FiringList, NewScheduleBody, ScheduleList, ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from '../api/client'
import { REFRESH_MS } from '../api/packages'
import type { FormReading } from '../form/read-form'
import { uploadFiles } from '../form/upload-files'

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
  const file_inputs = await uploadFiles(uploadRoute, files)
  return api.post('/schedules', { body: { ...about, inputs: payload, file_inputs } })
}
