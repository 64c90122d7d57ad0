import { currentSession } from '../api/session'

/** For a list with no room for badges, where two owners' tools could look the same. */
export function ownedTitle(title: string, { owner }: { owner: string }): string {
  const session = currentSession()
  return session && owner !== session.user ? `${title} · ${owner}` : title
}
