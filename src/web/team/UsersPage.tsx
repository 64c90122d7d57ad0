import { type ReactNode, useState } from 'react'
import type { AccountList, AccountView, Invitation } from '../../api/schemas/accounts'
import { apiPath } from '../../client/api-client'
import { LOCAL_CALLER } from '../../model/caller'
import { api } from '../api/client'
import { useSession } from '../api/session'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { Panel } from '../ui/Panel'
import { ErrorState, Loaded } from '../ui/states'
import { useTeamChange, useTeamList } from './api'
import { Field, Form, type Typed } from './forms'
import { ShownOnce, Table, TeamPage } from './frames'

type Change = Partial<Pick<AccountView, 'is_admin' | 'is_disabled'>>

export function UsersPage(): ReactNode {
  const { list, paging } = useTeamList<AccountList>('/users')
  const [invited, setInvited] = useState<Invitation>()
  const add = useTeamChange(async ({ username, email }: Typed) =>
    setInvited(await api.post<Invitation>('/users', { body: { username, email: email || null } })),
  )
  const change = useTeamChange(({ id, ...body }: Change & { id: string }) =>
    api.json('PATCH', apiPath`/users/${id}`, { body }),
  )

  function showReset(invitation: Invitation): void {
    setInvited(invitation)
    scrollTo({ top: 0 })
  }

  return (
    <TeamPage title="Users">
      <Loaded query={list}>
        {({ users }) => (
          <>
            <Panel title="Add a user">
              <Form action={add} submitLabel="Add user" inRow>
                <Field label="Name" name="username" maxLength={64} />
                <Field label="Email (optional)" name="email" type="email" required={false} />
              </Form>
              {invited?.password_link && (
                <ShownOnce name="the link" secret={invited.password_link}>
                  Send this link to {invited.username}. It sets their password once, within three days.
                </ShownOnce>
              )}
            </Panel>
            <Panel title="All users">
              {change.error && <ErrorState error={change.error} />}
              <Table headings={['Name', 'Email', 'Signs in with', '']} paging={paging} noun="users">
                {users.map((user) => (
                  <UserRow
                    key={user.id}
                    user={user}
                    onChange={(to) => change.mutate({ id: user.id, ...to })}
                    onReset={showReset}
                  />
                ))}
              </Table>
            </Panel>
          </>
        )}
      </Loaded>
    </TeamPage>
  )
}

interface UserRowProps {
  user: AccountView
  onChange(change: Change): void
  onReset(invitation: Invitation): void
}

function UserRow({ user, onChange, onReset }: UserRowProps): ReactNode {
  const { id, username, is_admin, is_disabled } = user
  // A new key closes the dialog.
  const [resets, setResets] = useState(0)
  const reset = useTeamChange(async () => {
    onReset(await api.post<Invitation>(apiPath`/users/${id}/reset`))
    setResets(resets + 1)
  })
  const isOwn = username === useSession()?.user
  const isServer = username === LOCAL_CALLER.user
  const ways = [user.has_password && 'Password', user.is_connected && 'OpenID'].filter(Boolean)
  return (
    <tr>
      <td>
        <span className="flex items-center gap-2 font-medium">
          {username}
          {is_admin && <Badge tone="accent">Administrator</Badge>}
          {isServer && (
            <Badge title="Owns the examples, and what this home held before it had accounts">
              This server
            </Badge>
          )}
          {is_disabled && <Badge tone="warn">Disabled</Badge>}
        </span>
      </td>
      <td>{user.email}</td>
      <td>{ways.join(', ') || <span className="text-muted">Nothing yet</span>}</td>
      <td>
        <div className="flex min-h-7 justify-end gap-2">
          {!isOwn && !isServer && (
            <>
              <Button small onClick={() => onChange({ is_admin: !is_admin })}>
                {is_admin ? 'Make a user' : 'Make administrator'}
              </Button>
              <Button small onClick={() => onChange({ is_disabled: !is_disabled })}>
                {is_disabled ? 'Enable' : 'Disable'}
              </Button>
            </>
          )}
          {!isOwn && (
            <ConfirmDialog
              key={resets}
              trigger={<Button small>Reset</Button>}
              title={`Reset ${username}?`}
              confirmLabel="Reset"
              action={reset}
            >
              Their password, sessions, tokens and OpenID connection end. Their work stays. You get a link
              with which they choose a new password.
            </ConfirmDialog>
          )}
        </div>
      </td>
    </tr>
  )
}
