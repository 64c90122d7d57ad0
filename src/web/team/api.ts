import {
  keepPreviousData,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query'
import { ApiClient } from '../../client/api-client'
import { api, queryClient, reach } from '../api/client'
import { type Paging, useServerPaging } from '../ui/Pager'

/** For signing in and out, where a 401 is an answer, and no reason to ask for a sign-in. */
export const doorApi = new ApiClient(reach)

/** Tells this browser's other windows that someone has signed in. */
export const SIGN_IN_CHANNEL = 'toolcrib-sign-in'

export function announceSignIn(): void {
  new BroadcastChannel(SIGN_IN_CHANNEL).postMessage(null)
}

export async function goToProvider(body: { next: string; connect?: boolean }): Promise<void> {
  const { url } = await (body.connect ? api : doorApi).post<{ url: string }>('/auth/oidc/start', { body })
  location.assign(url)
}

export function useTeamQuery<T>(path: string): UseQueryResult<T> {
  return useQuery({ queryKey: ['team', path], queryFn: ({ signal }) => api.get<T>(path, { signal }) })
}

const PER_PAGE = 50

/** A list that the server pages. Another filter starts at the first page again. */
export function useTeamList<T extends { total: number }>(
  path: string,
  filter: Record<string, string | undefined> = {},
): { list: UseQueryResult<T>; paging: Paging } {
  const page = useServerPaging(PER_PAGE, filter)
  const query = { ...filter, page: page.start / PER_PAGE + 1, per_page: PER_PAGE }
  const list = useQuery({
    queryKey: ['team', path, query],
    queryFn: ({ signal }) => api.get<T>(path, { query, signal }),
    placeholderData: keepPreviousData,
  })
  return { list, paging: { ...page, total: list.data?.total ?? 0 } }
}

/** A change, after which the team's pages are read again. */
export function useTeamChange<Reply, Given = void>(
  change: (given: Given) => Promise<Reply>,
): UseMutationResult<Reply, Error, Given> {
  return useMutation({
    mutationFn: change,
    onSuccess: () => queryClient.invalidateQueries({ queryKey: ['team'] }),
  })
}
