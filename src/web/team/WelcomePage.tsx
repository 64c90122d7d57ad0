import { useMutation, useQuery } from '@tanstack/react-query'
import { useLocation } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { messageOf } from '../../model/refusal'
import { Notice } from '../ui/Notice'
import { Loading } from '../ui/states'
import { doorApi } from './api'
import { Field, Form, NewPasswordFields, newPasswordOf, type Typed } from './forms'
import { DoorPage } from './frames'

/** Where a one-time link leads: the first administrator's, or one that sets a user's password. */
export function WelcomePage(): ReactNode {
  const secret = useLocation().hash
  const link = useQuery({
    queryKey: ['link', secret],
    queryFn: () => doorApi.post<{ username: string | null }>('/auth/link', { body: { secret } }),
    staleTime: Number.POSITIVE_INFINITY,
  })
  const follow = useMutation({
    mutationFn: (typed: Typed) =>
      doorApi.post('/auth/welcome', {
        body: { secret, username: typed.username, password: newPasswordOf(typed) },
      }),
    onSuccess: () => location.replace('/'),
  })
  if (!link.data) {
    return (
      <DoorPage title="Welcome">
        {link.error ? <Notice tone="bad">{messageOf(link.error)}</Notice> : <Loading />}
        <a href="/sign-in" className="link">
          Sign in
        </a>
      </DoorPage>
    )
  }
  const { username } = link.data
  return (
    <DoorPage title={username ? 'Choose your password' : 'Create the administrator'}>
      {!username && (
        <p className="text-muted">
          An administrator adds users and sees everything. If you have worked in this home before, the name{' '}
          <code>local</code> keeps that work as your own.
        </p>
      )}
      <Form action={follow} submitLabel={username ? 'Save and sign in' : 'Create and sign in'}>
        <Field
          label="Name"
          name="username"
          autoComplete="username"
          defaultValue={username ?? ''}
          readOnly={!!username}
        />
        <NewPasswordFields />
      </Form>
    </DoorPage>
  )
}
