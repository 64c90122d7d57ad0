import { Dialog } from 'radix-ui'
import { type ReactNode, useEffect } from 'react'
import type { Me } from '../../api/schemas/accounts'
import { refreshAfterSignIn } from '../api/client'
import { changeSession, currentSession, type Session } from '../api/session'
import { Button } from '../ui/Button'
import { useReturnFocus } from '../ui/focus'
import { announceSignIn, doorApi, SIGN_IN_CHANNEL } from './api'
import { SignInForm } from './SignInForm'

function carryOn({ preferred_username: user, roles }: Me): void {
  const before = currentSession()
  // What one user left on the page must not be shown to another, or be sent in their name.
  if (before?.user && before.user !== user) return void location.reload()
  changeSession({ user, is_admin: roles.includes('admin'), asking: undefined, declined: false })
  before?.asking?.resolve(true)
  void refreshAfterSignIn(!before?.user)
}

function decline(): void {
  currentSession()?.asking?.resolve(false)
  changeSession({ asking: undefined, declined: true })
}

/** Signs in over the page. The provider gets a window of its own, so that the page stays as it is. */
export function SignInDialog({ session }: { session: Session }): ReactNode {
  const returnFocus = useReturnFocus()
  useEffect(() => {
    const channel = new BroadcastChannel(SIGN_IN_CHANNEL)
    channel.onmessage = () => doorApi.get<Me>('/auth/me').then(carryOn, () => {})
    return () => channel.close()
  }, [])

  return (
    <Dialog.Root open onOpenChange={decline}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 bg-shade/50" />
        <Dialog.Content
          // The page behind has shortcuts of its own, such as Ctrl+Enter to run.
          onKeyDown={(event) => event.key !== 'Escape' && event.stopPropagation()}
          onCloseAutoFocus={returnFocus}
          onInteractOutside={(event) => event.preventDefault()}
          className="fixed inset-x-4 top-[12dvh] z-50 mx-auto flex max-h-[80dvh] max-w-sm flex-col gap-3 overflow-y-auto rounded-lg border bg-surface p-5 shadow-xl"
        >
          <Dialog.Title className="text-base font-semibold">
            {session.user ? 'Your session has ended' : 'Sign in'}
          </Dialog.Title>
          <Dialog.Description className="text-muted">
            Sign in to go on. This page keeps what you have typed.
          </Dialog.Description>
          <SignInForm
            onSignedIn={(me) => {
              carryOn(me)
              announceSignIn()
            }}
            onProvider={() => window.open('/sign-in?popup=start', 'sign-in', 'popup,width=520,height=680')}
          />
          <Dialog.Close asChild>
            <Button variant="quiet">Not now</Button>
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
