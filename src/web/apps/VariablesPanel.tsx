import { useQuery } from '@tanstack/react-query'
import { Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { AppVariable } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { Button, IconButton } from '../ui/Button'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loaded } from '../ui/states'
import { useAppChange } from './api'

interface VariablesPanelProps {
  /** An app's name, or that which stands for all apps. */
  scope: string
  title: string
  children: ReactNode
}

export function VariablesPanel({ scope, title, children }: VariablesPanelProps): ReactNode {
  const list = useQuery({
    queryKey: ['apps', scope, 'variables'],
    queryFn: ({ signal }) => api.get<AppVariable[]>(apiPath`/apps/${scope}/env`, { signal }),
  })
  return (
    <Panel title={title}>
      <p className="px-4 pt-3 text-muted">{children}</p>
      <Loaded query={list}>
        {(variables) => (
          <div className="divide-y px-4">
            {variables.map((saved) => (
              <VariableForm key={`${saved.key}=${saved.value}`} scope={scope} saved={saved} />
            ))}
            <VariableForm scope={scope} />
          </div>
        )}
      </Loaded>
    </Panel>
  )
}

const BLANK: AppVariable = { key: '', value: '' }

/** Changes a saved variable, or without one adds another. */
function VariableForm({ scope, saved }: { scope: string; saved?: AppVariable }): ReactNode {
  const [{ key, value }, setDraft] = useState(saved ?? BLANK)
  const save = useAppChange(async () => {
    await api.post(apiPath`/apps/${scope}/env`, { body: { key: key.trim(), value } })
    if (!saved) setDraft(BLANK)
  })
  const remove = useAppChange(() => api.json('DELETE', apiPath`/apps/${scope}/env/${key}`))
  const error = save.error ?? remove.error
  // An <input> would drop the line ends of a value that has some.
  const Value = saved?.value.includes('\n') ? 'textarea' : 'input'
  return (
    <form
      className="flex flex-wrap items-center gap-2 py-3"
      onSubmit={(event) => {
        event.preventDefault()
        save.mutate()
      }}
    >
      {saved ? (
        <code className="w-48 font-medium">{key}</code>
      ) : (
        <input
          aria-label="Name of another variable"
          placeholder="VARIABLE_NAME"
          className="control w-48 font-mono"
          required
          spellCheck={false}
          value={key}
          onChange={(event) => setDraft({ key: event.target.value, value })}
        />
      )}
      <Value
        aria-label={`Value of ${saved?.key ?? 'another variable'}`}
        placeholder="Value"
        className="control w-56"
        spellCheck={false}
        value={value}
        onChange={(event) => setDraft({ key, value: event.target.value })}
      />
      <Button type="submit" busy={save.isPending} disabled={value === saved?.value}>
        {saved ? 'Save' : 'Add'}
      </Button>
      {saved && (
        <IconButton
          icon={Trash2}
          label={`Remove ${key}`}
          disabled={remove.isPending}
          onClick={() => remove.mutate()}
        />
      )}
      {error && <ErrorNotice error={error} />}
    </form>
  )
}
