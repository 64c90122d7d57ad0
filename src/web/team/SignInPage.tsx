import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { localPath } from '../../model/local-path'
import { useSession } from '../api/session'
import { Notice } from '../ui/Notice'
import { ErrorNotice } from '../ui/states'
import { announceSignIn, goToProvider } from './api'
import { DoorPage } from './frames'
import { SignInForm } from './SignInForm'

/** With `popup`, it is the window that the dialog opened for the provider. */
export function SignInPage(): ReactNode {
  const user = useSession()?.user
  const query = new URLSearchParams(location.search)
  const [popup, refusal] = [query.get('popup'), query.get('error')]
  const next = popup ? '/sign-in?popup=done' : localPath(query.get('next'))
  const provider = useMutation({ mutationFn: () => goToProvider({ next }) })

  function goOn(): void {
    announceSignIn()
    if (popup && user) window.close()
    else location.replace(next)
  }

  const onArrival = useEffectEvent(() => {
    if (user && !refusal) goOn()
    else if (popup === 'start') provider.mutate()
  })
  useEffect(() => onArrival(), [])

  if (user) {
    return (
      <DoorPage title={`Signed in as ${user}`}>
        {refusal && <Notice tone="bad">{refusal}</Notice>}
        <a href="/account" className="link">
          Your account
        </a>
      </DoorPage>
    )
  }
  const error = provider.error ?? refusal
  return (
    <DoorPage title="Sign in">
      {error && <ErrorNotice error={error} />}
      <SignInForm onSignedIn={goOn} onProvider={() => provider.mutate()} />
      <a href="/" className="link text-center">
        Browse the public tools
      </a>
    </DoorPage>
  )
}
