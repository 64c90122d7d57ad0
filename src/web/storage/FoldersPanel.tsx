import { useMutation } from '@tanstack/react-query'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { apiPath } from '../../client/api-client'
import { EXPORT_FORMATS } from '../../model/exports/formats'
import { api, queryClient } from '../api/client'
import { Badge } from '../ui/Badge'
import { Button, IconButton } from '../ui/Button'
import { GROW, SelectField, TextField } from '../ui/fields'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import { FOLDERS_KEY, useExportFolders } from './api'

const refresh = (): Promise<void> => queryClient.invalidateQueries({ queryKey: FOLDERS_KEY })

export function FoldersPanel(): ReactNode {
  const folders = useExportFolders()
  const add = useMutation({
    async mutationFn(form: HTMLFormElement) {
      const { name, path, format } = Object.fromEntries(new FormData(form))
      await api.json('PUT', apiPath`/export-folders/${String(name).trim()}`, {
        body: { path, format: format || null },
      })
      form.reset()
    },
    onSuccess: refresh,
  })
  const forget = useMutation({
    mutationFn: (name: string) => api.json('DELETE', apiPath`/export-folders/${name}`),
    onSuccess: refresh,
  })
  const error = folders.error ?? add.error ?? forget.error
  return (
    <Panel title="Export folders">
      <div className="flex flex-col gap-3 p-4">
        {folders.data?.length === 0 && (
          <p className="text-muted">Name a folder on the server’s disk, and results can be sent to it.</p>
        )}
        {folders.data?.map(({ name, path, format }) => (
          <div key={name} className="flex items-center gap-2">
            <span className="font-medium">{name}</span>
            <code className="min-w-0 flex-1 text-xs text-muted">{path}</code>
            {format && <Badge>{format.toUpperCase()}</Badge>}
            <IconButton icon={X} label={`Forget ${name}`} onClick={() => forget.mutate(name)} />
          </div>
        ))}
        <form
          className="flex flex-wrap items-end gap-2"
          onSubmit={(event) => {
            event.preventDefault()
            add.mutate(event.currentTarget)
          }}
        >
          <TextField label="Name" name="name" required layout="w-28" />
          <TextField label="Full path" name="path" required layout={GROW} />
          <SelectField label="Format" name="format">
            <option value="">Any</option>
            {EXPORT_FORMATS.map((format) => (
              <option key={format} value={format}>
                {format.toUpperCase()}
              </option>
            ))}
          </SelectField>
          <Button type="submit" busy={add.isPending}>
            Add
          </Button>
        </form>
        {error && <ErrorNotice error={error} />}
      </div>
    </Panel>
  )
}
