import { useSyncExternalStore } from 'react'
import type { TeamPage } from '../../api/schemas/accounts'

export interface Session extends TeamPage {
  /** While the sign-in is shown over the page: tells those who wait whether it came about. */
  asking?: PromiseWithResolvers<boolean>
  /** The sign-in was closed, so polling must not open it again. */
  declined?: boolean
}

const written = globalThis.document?.querySelector<HTMLMetaElement>('meta[name=toolcrib-team]')?.content
let session: Session | null = written ? JSON.parse(written) : null
const listeners = new Set<() => void>()

/** Null in local mode. */
export const currentSession = (): Session | null => session

export function changeSession(change: Partial<Session>): void {
  session &&= { ...session, ...change }
  for (const listener of listeners) listener()
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const useSession = (): Session | null =>
  useSyncExternalStore(subscribe, currentSession, currentSession)

/** Another tab would go on showing what the user could see, behind a sign-in that anyone can close. */
const signOuts = session && new BroadcastChannel('toolcrib-sign-out')
signOuts?.addEventListener('message', () => location.reload())

/** Every tab gets a new page, so that nothing of this user's stays in memory. */
export function leaveSignedOut(): void {
  signOuts?.postMessage(null)
  location.assign('/sign-in')
}

/** Shows the sign-in over the page, so that nothing typed there is lost. */
export function askToSignIn(): Promise<boolean> {
  const asking = session?.asking ?? Promise.withResolvers<boolean>()
  changeSession({ asking })
  return asking.promise
}
