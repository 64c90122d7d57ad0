import { type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { ExportFolderList, ExportFolderView } from '../../api/schemas/keeping'
import { useIsAdmin } from '../access/permissions'
import { api } from '../api/client'

export const FOLDERS_KEY = ['export-folders']

export function useExportFolders(): UseQueryResult<ExportFolderView[]> {
  return useQuery({
    queryKey: FOLDERS_KEY,
    enabled: useIsAdmin(),
    queryFn: async () => (await api.get<ExportFolderList>('/export-folders')).folders,
  })
}

/** The browser streams the file to disk. It is asked for here first, so that a refusal can be shown. */
export async function startDownload(path: string, query: Record<string, string>): Promise<void> {
  await (await api.send('GET', path, { query })).body?.cancel()
  const href = `/api${path}?${new URLSearchParams(query)}`
  Object.assign(document.createElement('a'), { href, download: '' }).click()
}
