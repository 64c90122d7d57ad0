import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { ExportFolderView, Sent } from '../../api/schemas/keeping'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { Notice } from '../ui/Notice'
import { Select } from '../ui/Select'
import { ErrorNotice } from '../ui/states'
import { startDownload, useExportFolders } from './api'

/** `path` with `query` downloads it, and `body` says the same to an export folder. */
interface Wanted {
  path: string
  query: Record<string, string>
  body: object
}

interface Exporting {
  /** Null while there is no export folder to choose. */
  destination: ReactNode
  folder: ExportFolderView | undefined
  outcome: ReactNode
  isBusy: boolean
  start(wanted: Wanted): void
}

export function useExport(): Exporting {
  const folders = useExportFolders().data ?? []
  const [chosen, choose] = useState('')
  const folder = folders.find(({ name }) => name === chosen)
  const { data, error, isPending, mutate } = useMutation({
    mutationFn: ({ path, query, body }: Wanted): Promise<Sent | null> =>
      folder
        ? api.post<Sent>(apiPath`/export-folders/${folder.name}/send`, { body })
        : startDownload(path, query).then(() => null),
  })
  return {
    folder,
    destination: folders.length > 0 && (
      <Select aria-label="Destination" value={chosen} onChange={({ target }) => choose(target.value)}>
        <option value="">Download</option>
        {folders.map(({ name }) => (
          <option key={name} value={name}>
            Send to {name}
          </option>
        ))}
      </Select>
    ),
    outcome: error ? <ErrorNotice error={error} /> : data && <Notice tone="good">Wrote {data.path}</Notice>,
    isBusy: isPending,
    start: mutate,
  }
}
