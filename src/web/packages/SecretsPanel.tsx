import { useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import type { SecretList } from '../../api/schemas/secrets'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { refreshPackages } from '../api/packages'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loaded } from '../ui/states'

type Secret = SecretList['secrets'][number]

export function SecretsPanel({ pkg }: { pkg: PackageView }): ReactNode {
  const list = useQuery({
    queryKey: ['packages', pkg.id, 'secrets', pkg.version_id],
    queryFn: ({ signal }) => api.get<SecretList>(apiPath`/packages/${pkg.id}/secrets`, { signal }),
  })
  return (
    <Panel title="Secrets">
      <p className="px-4 pt-3 text-muted">
        {pkg.app ? 'The app gets' : 'Jobs get'} these as environment variables. A value is never shown again,
        and is masked in logs, errors and reports.
      </p>
      <Loaded query={list}>
        {({ secrets }) => (
          <ul className="divide-y px-4">
            {secrets.map((secret) => (
              <SecretRow key={secret.key} packageId={pkg.id} secret={secret} />
            ))}
            <li className="py-3">
              <SecretForm packageId={pkg.id} action="Add" />
            </li>
          </ul>
        )}
      </Loaded>
    </Panel>
  )
}

function SecretRow({ packageId, secret }: { packageId: string; secret: Secret }): ReactNode {
  const { key, description, required, is_set: isSet } = secret
  const clear = useMutation({
    mutationFn: () => api.json('DELETE', apiPath`/packages/${packageId}/secrets/${key}`),
    onSuccess: refreshPackages,
  })
  return (
    <li className="grid gap-2 py-3">
      <div className="flex flex-wrap items-center gap-2">
        <code className="font-medium">{key}</code>
        <Badge tone={isSet ? 'good' : required ? 'warn' : 'neutral'}>
          {isSet ? 'Set' : required ? 'Required, not set' : 'Not set'}
        </Badge>
        <span className="text-muted">{description}</span>
      </div>
      <div className="flex flex-wrap items-start gap-2">
        <SecretForm packageId={packageId} secretKey={key} action={isSet ? 'Replace' : 'Set'} />
        {isSet && (
          <ConfirmDialog
            trigger={<Button>Clear</Button>}
            title={`Clear ${key}?`}
            confirmLabel="Clear it"
            action={clear}
          >
            Its value cannot be read back, so you will need it from elsewhere to set it again.
          </ConfirmDialog>
        )}
      </div>
    </li>
  )
}

interface SecretFormProps {
  packageId: string
  /** Without one, the form asks for the name too. */
  secretKey?: string
  action: string
}

function SecretForm({ packageId, secretKey, action }: SecretFormProps): ReactNode {
  const [name, setName] = useState('')
  const [value, setValue] = useState('')
  const key = secretKey ?? name.trim()
  const save = useMutation({
    mutationFn: () => api.json('PUT', apiPath`/packages/${packageId}/secrets/${key}`, { body: { value } }),
    onSuccess() {
      setName('')
      setValue('')
      return refreshPackages()
    },
  })
  return (
    <form
      className="flex min-w-0 flex-wrap items-center gap-2"
      onSubmit={(event) => {
        event.preventDefault()
        save.mutate()
      }}
    >
      {secretKey === undefined && (
        <input
          aria-label="Name of another secret"
          placeholder="SECRET_NAME"
          className="control w-48 font-mono"
          required
          spellCheck={false}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
      )}
      <input
        type="password"
        aria-label={`Value of ${secretKey ?? 'another secret'}`}
        placeholder={action === 'Replace' ? 'New value' : 'Value'}
        className="control w-56"
        autoComplete="new-password"
        required
        value={value}
        onChange={(event) => setValue(event.target.value)}
      />
      <Button type="submit" busy={save.isPending}>
        {action}
      </Button>
      {save.isSuccess && value === '' && (
        <span role="status" className="text-xs text-muted">
          Saved
        </span>
      )}
      {save.error && <ErrorNotice error={save.error} />}
    </form>
  )
}
