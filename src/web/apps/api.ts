import { type UseMutationResult, type UseQueryResult, useMutation, useQuery } from '@tanstack/react-query'
import type { App } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from '../api/client'
import { refreshPackages } from '../api/packages'

const REFRESH_MS = 1500

/** Asked for again, not streamed: a browser has six connections to a server for all its tabs. */
export function useApps(): UseQueryResult<App[]> {
  return useQuery({
    queryKey: ['apps'],
    queryFn: ({ signal }) => api.get<App[]>('/apps', { signal }),
    refetchInterval: REFRESH_MS,
  })
}

/** A request that changes an app. One that fails may have changed it too. */
export function useAppChange<Given = void>(
  request: (given: Given) => Promise<unknown>,
): UseMutationResult<unknown, Error, Given> {
  return useMutation({
    mutationFn: request,
    onSettled: () => Promise.all([queryClient.invalidateQueries({ queryKey: ['apps'] }), refreshPackages()]),
  })
}

export type AppControl = UseMutationResult<unknown, Error, 'start' | 'stop' | 'restart'>

export function useAppControl(name: string): AppControl {
  return useAppChange((verb) => api.post(apiPath`/apps/${name}/${verb}`))
}
