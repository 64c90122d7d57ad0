import { useMutation } from '@tanstack/react-query'
import { Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { apiPath } from '../../client/api-client'
import { LONGEST_NAME } from '../../model/library/annotation'
import { api } from '../api/client'
import { refreshJobs } from '../api/jobs'
import { Button, IconButton } from '../ui/Button'
import { CheckField } from '../ui/fields'
import { ErrorNotice } from '../ui/states'
import { useLibrary } from './api'

/** Which workspaces hold a tool. Each change is saved at once. */
export function WorkspaceChoices({ toolId }: { toolId: string }): ReactNode {
  const workspaces = useLibrary().data?.workspaces ?? []
  const [newName, setNewName] = useState('')
  const send = useMutation({
    mutationFn: ({ method, id, body }: { method: string; id?: string; body?: object }) =>
      api.json(method, id ? apiPath`/workspaces/${id}` : '/workspaces', { body }),
    onSuccess: refreshJobs,
  })
  function create(): void {
    if (newName.trim() === '') return
    send.mutate(
      { method: 'POST', body: { name: newName, tools: [toolId] } },
      { onSuccess: () => setNewName('') },
    )
  }
  return (
    <fieldset className="flex min-w-0 flex-col gap-1">
      <legend className="mb-1 font-medium">Workspaces</legend>
      {workspaces.map(({ id, name, tools }) => (
        <div key={id} className="flex min-h-7 items-center justify-between gap-2">
          <CheckField
            className="min-w-0"
            checked={tools.some((tool) => tool.id === toolId)}
            onChange={(checked) =>
              send.mutate({
                method: 'PATCH',
                id,
                body: { [checked ? 'add_tools' : 'remove_tools']: [toolId] },
              })
            }
          >
            <span className="truncate">{name}</span>
          </CheckField>
          {tools.length === 0 && (
            <IconButton
              icon={Trash2}
              label={`Delete the empty workspace ${name}`}
              onClick={() => send.mutate({ method: 'DELETE', id })}
            />
          )}
        </div>
      ))}
      <div className="mt-1 flex gap-2">
        <input
          aria-label="New workspace"
          placeholder="New workspace"
          maxLength={LONGEST_NAME}
          value={newName}
          onChange={(event) => setNewName(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return
            event.preventDefault()
            create()
          }}
          className="control"
        />
        <Button onClick={create}>Add</Button>
      </div>
      {send.error && <ErrorNotice error={send.error} />}
    </fieldset>
  )
}
