import { useMutation } from '@tanstack/react-query'
import { LogOut } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Me } from '../../api/schemas/accounts'
import { api } from '../api/client'
import { leaveSignedOut, useSession } from '../api/session'
import { Button } from '../ui/Button'
import { Facts } from '../ui/Facts'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice, ErrorState, Loaded } from '../ui/states'
import { doorApi, goToProvider, useTeamQuery } from './api'
import { Field, Form, NewPasswordFields, newPasswordOf, type Typed } from './forms'
import { TeamPage } from './frames'
import { TokensPanel } from './TokensPanel'

export function AccountPage(): ReactNode {
  const signOut = useMutation({
    mutationFn: () => doorApi.post('/auth/sign-out'),
    onSuccess: leaveSignedOut,
  })
  return (
    <TeamPage
      title="Account"
      actions={
        useSession()?.user && (
          <Button icon={LogOut} busy={signOut.isPending} onClick={() => signOut.mutate()}>
            Sign out
          </Button>
        )
      }
    >
      {signOut.error && <ErrorNotice error={signOut.error} />}
      <Loaded query={useTeamQuery<Me>('/auth/me')}>
        {(me) => (
          <>
            <Profile me={me} />
            <TokensPanel />
            {me.has_password && <PasswordPanel />}
          </>
        )}
      </Loaded>
    </TeamPage>
  )
}

function Profile({ me }: { me: Me }): ReactNode {
  const provider = useSession()?.provider
  const connect = useMutation({ mutationFn: () => goToProvider({ next: '/account', connect: true }) })
  const signsInBy = [me.has_password && 'a password', me.is_connected && provider].filter(Boolean)
  return (
    <Panel
      title="Profile"
      aside={
        provider &&
        !me.is_connected && (
          <Button small busy={connect.isPending} onClick={() => connect.mutate()}>
            Connect {provider}
          </Button>
        )
      }
    >
      <Facts
        facts={{
          Name: me.preferred_username,
          Email: me.email,
          Role: me.roles.includes('admin') ? 'Administrator' : 'User',
          'Signs in with': signsInBy.join(' or '),
        }}
      />
      {connect.error && <ErrorState error={connect.error} />}
    </Panel>
  )
}

function PasswordPanel(): ReactNode {
  const change = useMutation({
    mutationFn: (typed: Typed) =>
      api.post('/auth/password', {
        body: { current_password: typed.current, new_password: newPasswordOf(typed) },
      }),
  })
  return (
    <Panel title="Password">
      <Form action={change} submitLabel="Change password" inRow>
        <Field label="Current password" name="current" type="password" autoComplete="current-password" />
        <NewPasswordFields />
      </Form>
      {change.isSuccess && (
        <div className="px-4 pb-4">
          <Notice tone="good">Your password is changed, and your other browsers are signed out.</Notice>
        </div>
      )}
    </Panel>
  )
}
