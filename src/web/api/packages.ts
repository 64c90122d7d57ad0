import { type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { FunctionView, PackageList, PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from './client'

/** Live folders change on their own. Nothing is fetched while the tab is hidden. */
export const REFRESH_MS = 3000

/** Every package, archived ones included, by name. */
export function usePackages(): UseQueryResult<PackageView[]> {
  return useQuery({
    queryKey: ['packages'],
    queryFn: ({ signal }) =>
      allPages(async (page) => {
        const query = { page, per_page: 500, include_archived: true, include_yanked: true }
        const { packages, total } = await api.get<PackageList>('/packages', { query, signal })
        return { items: packages, total }
      }).then((packages) => packages.sort((a, b) => a.name.localeCompare(b.name))),
    refetchInterval: REFRESH_MS,
  })
}

/** Pages are numbered from 1. An item that slides into the next page meanwhile is kept once. */
export async function allPages<T extends { id: string }>(
  fetchPage: (page: number) => Promise<{ items: T[]; total: number }>,
): Promise<T[]> {
  const found = new Map<string, T>()
  for (let page = 1; ; page++) {
    const before = found.size
    const { items, total } = await fetchPage(page)
    for (const item of items) found.set(item.id, item)
    if (found.size >= total || found.size === before) return [...found.values()]
  }
}

/** `pkg` is a name, `name@version` or an id. */
export function usePackage(pkg: string): UseQueryResult<PackageView> {
  return useQuery({
    queryKey: ['packages', pkg],
    queryFn: ({ signal }) => api.get<PackageView>(apiPath`/packages/${pkg}`, { signal }),
    refetchInterval: (query) => query.state.data !== undefined && REFRESH_MS,
  })
}

/** A broken live folder has its report under the package, whichever version it last had. */
export function versionReference(pkg: PackageView): string {
  return (pkg.status !== 'error' && pkg.version_id) || pkg.id
}

/** How a link reaches this version: by the package's name when it is the newest, else by its id. */
export function useLinkTo(name: string, versionId: string): string {
  const newest = usePackages().data?.find((pkg) => pkg.name === name && pkg.version_id === versionId)
  return newest?.reference ?? versionId
}

/** Something that belongs to one version, such as its report. */
export function useVersionPart<T>(pkg: PackageView, part: 'report' | 'readme'): UseQueryResult<T> {
  const reference = versionReference(pkg)
  return useQuery({
    queryKey: ['packages', reference, part, pkg.updated_at, pkg.error],
    queryFn: ({ signal }) => api.get<T>(apiPath`/packages/${reference}/${part}`, { signal }),
  })
}

export function useFunctionVersion(id: string | undefined): UseQueryResult<FunctionView> {
  return useQuery({
    queryKey: ['function', id],
    queryFn: ({ signal }) => api.get<FunctionView>(apiPath`/function-versions/${id ?? ''}`, { signal }),
    enabled: id !== undefined,
    staleTime: Number.POSITIVE_INFINITY,
  })
}

export function refreshPackages(): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: ['packages'] })
}
