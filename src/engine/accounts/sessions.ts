import { type Caller, STRANGER } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import type { User } from '../../store/accounts/users'
import { type Accounts, personOf } from './accounts'
import { limitGuesses } from './attempts'
import { foldName } from './names'
import { hashPassword, isPassword } from './passwords'

export interface SignedIn {
  caller: Caller
  /** For a Set-Cookie header. */
  cookie: string
}

/** For a user who has just proved who they are. */
export async function startSession(
  accounts: Accounts,
  request: Request,
  user: User,
  by: 'password' | 'link' | 'oidc',
): Promise<SignedIn> {
  if (user.isDisabled) {
    await accounts.audit(STRANGER, {
      action: 'sign-in',
      target: user.name,
      outcome: 'refused',
      details: { by },
      request,
    })
    throw new Refusal('forbidden', `The account ${user.name} is disabled. Ask an administrator.`)
  }
  const { credentials } = accounts.stores
  const seconds = accounts.requireTeam().sessionHours * 3600
  const earlier = await accounts.sessionOf(request)
  if (earlier) await credentials.revoke(earlier.id)
  const { secret } = await credentials.issue({ kind: 'session', user: user.name, seconds })
  const cookie = accounts.cookies.write(request, 'session', secret, seconds)
  const caller = await accounts.callerOf(user.name)
  await accounts.audit(caller, { action: 'sign-in', target: user.name, details: { by }, request })
  return { caller, cookie }
}

export async function signIn(
  accounts: Accounts,
  request: Request,
  typed: string,
  password: string,
): Promise<SignedIn> {
  accounts.requireTeam()
  const name = foldName(typed)
  const user = name ? await accounts.stores.users.byName(name) : undefined
  const isRight = await limitGuesses(accounts, request, name ?? '', () =>
    isPassword(password, user?.passwordHash),
  )
  if (user && isRight) return startSession(accounts, request, user, 'password')
  // A name that is nobody's is left out, as it is often a password in the wrong field.
  const details = { by: 'password' }
  await accounts.audit(STRANGER, {
    action: 'sign-in',
    target: user?.name,
    outcome: 'refused',
    details,
    request,
  })
  throw new Refusal(
    'unauthenticated',
    'The name or the password is wrong. An administrator can reset a password.',
  )
}

/** Gives the Set-Cookie header that makes the browser forget it. */
export async function signOut(accounts: Accounts, request: Request): Promise<string> {
  accounts.requireTeam()
  const session = await accounts.sessionOf(request)
  if (session) {
    await accounts.stores.credentials.revoke(session.id)
    await accounts.audit(await accounts.callerOf(session.user_name), { action: 'sign-out', request })
  }
  return accounts.cookies.write(request, 'session', '', 0)
}

/** Ends the user's other sessions. */
export async function changePassword(
  accounts: Accounts,
  request: Request,
  caller: Caller,
  passwords: { current_password: string; new_password: string },
): Promise<void> {
  accounts.requireTeam()
  const { users, credentials } = accounts.stores
  const name = personOf(caller)
  const hash = (await users.byName(name))?.passwordHash
  if (!hash)
    throw new Refusal('conflict', `${name} has no password. An administrator can give you a link to set one.`)
  if (!(await limitGuesses(accounts, request, name, () => isPassword(passwords.current_password, hash)))) {
    await accounts.audit(caller, { action: 'user.password', target: name, outcome: 'refused', request })
    throw Refusal.ofProblems([{ path: 'current_password', message: 'The current password is wrong.' }])
  }
  await users.update(name, { passwordHash: await hashPassword(passwords.new_password, 'new_password') })
  await credentials.revokeAll(name, ['session', 'link'], (await accounts.sessionOf(request))?.id)
  await accounts.audit(caller, { action: 'user.password', target: name, request })
}
