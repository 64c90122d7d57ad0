import {
  keepPreviousData,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query'
import type { AnnotationView, History, LibraryFiles, LibraryView } from '../../api/schemas/library'
import { apiPath } from '../../client/api-client'
import type { AnnotationChange } from '../../model/library/annotation'
import { api } from '../api/client'
import { refreshJobs } from '../api/jobs'
import { REFRESH_MS } from '../api/packages'
import type { FileFilter, HistoryFilter } from './filters'

// Every key starts with `jobs`, so that whatever starts a job refreshes these too.

function usePage<T>(path: string, filter: object, limit: number, offset: number): UseQueryResult<T> {
  const query = { ...filter, limit, offset }
  return useQuery({
    queryKey: ['jobs', path, query],
    queryFn: ({ signal }) => api.get<T>(path, { query, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
}

export function useHistory(filter: HistoryFilter, limit: number, offset: number): UseQueryResult<History> {
  return usePage('/history', filter, limit, offset)
}

export function useFiles(filter: FileFilter, limit: number, offset: number): UseQueryResult<LibraryFiles> {
  return usePage('/files', filter, limit, offset)
}

export function useLibrary(): UseQueryResult<LibraryView> {
  return useQuery({
    queryKey: ['jobs', 'library'],
    queryFn: ({ signal }) => api.get<LibraryView>('/library', { signal }),
    refetchInterval: REFRESH_MS,
  })
}

/** A result or a tool, or with `file` one of a job's files. */
export interface Target {
  id: string
  file?: string
}

export function useAnnotation(id: string): UseQueryResult<AnnotationView> {
  return useQuery({
    queryKey: ['jobs', 'annotation', id],
    queryFn: ({ signal }) => api.get<AnnotationView>(apiPath`/annotations/${id}`, { signal }),
  })
}

export function useAnnotate({ id, file }: Target): UseMutationResult<unknown, Error, AnnotationChange> {
  return useMutation({
    mutationFn: (body) => api.json('PATCH', apiPath`/annotations/${id}`, { query: { file }, body }),
    onSuccess: refreshJobs,
  })
}
