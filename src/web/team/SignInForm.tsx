import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Me } from '../../api/schemas/accounts'
import { useSession } from '../api/session'
import { Button } from '../ui/Button'
import { doorApi } from './api'
import { Field, Form, type Typed } from './forms'

interface SignInFormProps {
  onSignedIn(me: Me): void
  onProvider(): void
}

export function SignInForm({ onSignedIn, onProvider }: SignInFormProps): ReactNode {
  const session = useSession()
  const signIn = useMutation({
    mutationFn: (body: Typed) => doorApi.post<Me>('/auth/sign-in', { body }),
    onSuccess: onSignedIn,
  })
  const known = session?.user ?? undefined
  return (
    <>
      {session?.provider && (
        <>
          <Button onClick={onProvider}>
            <span className="truncate">Sign in with {session.provider}</span>
          </Button>
          <p className="text-center text-xs text-muted">or with a password</p>
        </>
      )}
      <Form action={signIn} submitLabel="Sign in">
        <Field label="Name" name="username" autoComplete="username" defaultValue={known} autoFocus={!known} />
        <Field
          label="Password"
          name="password"
          type="password"
          autoComplete="current-password"
          autoFocus={!!known}
        />
      </Form>
    </>
  )
}
