import { Refusal } from '../../model/refusal'
import type { Credential } from '../../store/accounts/credentials'
import type { User } from '../../store/accounts/users'
import type { Accounts } from './accounts'
import { forgetAttempts } from './attempts'
import { nameTaken, readName } from './names'
import { hashPassword } from './passwords'
import { type SignedIn, startSession } from './sessions'

const LINK_SECONDS = 3 * 86_400

/**
 * A link that sets a user's password once, or with no user makes the first administrator. Its secret is
 * in the fragment, which reaches no proxy's log.
 */
export async function issueLink({ stores }: Accounts, origin: string, user?: string): Promise<string> {
  const { secret } = await stores.credentials.issue({ kind: 'link', user, seconds: LINK_SECONDS })
  return `${origin}/welcome#${secret}`
}

function deadLink(): Refusal {
  return new Refusal(
    'not_found',
    'This link has been used, or has expired. Sign in, or ask an administrator for a new one. A server with no administrator prints one when it starts.',
  )
}

export async function findLink(accounts: Accounts, secret: string): Promise<Credential> {
  accounts.requireTeam()
  const link = await accounts.stores.credentials.find(secret, 'link')
  if (link && (link.user_name !== null || !(await accounts.stores.users.hasAdministrator()))) return link
  throw deadLink()
}

export async function followLink(
  accounts: Accounts,
  request: Request,
  { secret, username = '', password }: { secret: string; username?: string; password: string },
): Promise<SignedIn> {
  const { users, credentials } = accounts.stores
  // A mistake in the form must not use the link up.
  const link = await findLink(accounts, secret)
  const name = link.user_name ?? readName(username, 'username')
  const passwordHash = await hashPassword(password, 'password')
  const known = await users.byName(name)
  const isFirst = link.user_name === null
  // An administrator who was made on the command line, or `local`, may take the first link.
  const isTaken = known ? !known.isAdmin : await accounts.stores.organizations.bySlug(name)
  if (isFirst && isTaken) throw nameTaken(name)
  if (!(await credentials.take(secret, 'link'))) throw deadLink()

  const user: User | undefined = known ?? (await users.create(name, { isAdmin: true }))
  if (!user) throw nameTaken(name)
  await users.update(name, { passwordHash })
  await credentials.revokeAll(link.user_name, ['link', 'session'])
  await forgetAttempts(accounts, name)
  const action = isFirst ? 'user.first-administrator' : 'user.password'
  await accounts.audit(await accounts.callerOf(name), { action, target: name, request })
  return startSession(accounts, request, user, 'link')
}
