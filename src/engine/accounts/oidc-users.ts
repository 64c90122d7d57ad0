import { Refusal } from '../../model/refusal'
import { listed } from '../../model/wording'
import type { User } from '../../store/accounts/users'
import type { Accounts } from './accounts'
import { nameFrom } from './names'
import type { OidcSettings } from './team-settings'
import { findUser } from './users'

/** Someone whom the provider vouches for. */
export interface Identity {
  /** The issuer and its subject: the only claims that say who it is. */
  subject: string
  /** At many providers people choose this themselves. */
  calledBy: string
  verifiedEmail: string | null
}

/**
 * The account of an identity. No name or address ever leads to an account that exists: its owner connects
 * it while signed in, and anyone else gets a new one.
 */
export async function userOf(
  accounts: Accounts,
  request: Request,
  oidc: OidcSettings,
  identity: Identity,
  connect: string | null,
): Promise<User> {
  const known = await accounts.stores.users.bySubject(identity.subject)
  if (connect === null) return known ?? signUp(accounts, request, oidc, identity)
  if ((await accounts.sessionOf(request))?.user_name !== connect) {
    throw new Refusal('forbidden', 'Your session has ended. Sign in with your password, and connect again.')
  }
  if (known && known.name !== connect) {
    throw new Refusal(
      'conflict',
      `That identity signs in as ${known.name}. An administrator frees it by resetting that account.`,
    )
  }
  if (known) return known
  await accounts.stores.users.connect(connect, identity.subject)
  const details = { subject: JSON.parse(identity.subject) }
  await accounts.audit(await accounts.callerOf(connect), {
    action: 'user.connect',
    target: connect,
    details,
    request,
  })
  return findUser(accounts, connect)
}

async function signUp(
  accounts: Accounts,
  request: Request,
  { signUp: isOpen, emailDomains, label }: OidcSettings,
  { subject, calledBy, verifiedEmail: email }: Identity,
): Promise<User> {
  if (!isOpen) {
    throw new Refusal(
      'forbidden',
      `You have no account here. Ask an administrator for one, and connect it to ${label} on the Account page.`,
    )
  }
  if (
    emailDomains.length > 0 &&
    !emailDomains.some((domain) => email?.toLowerCase().endsWith(`@${domain}`))
  ) {
    throw new Refusal(
      'forbidden',
      `A new account needs a verified address at ${listed(emailDomains, 'or')}. Ask an administrator.`,
    )
  }
  const wanted = nameFrom(calledBy)
  for (let count = 1; ; count++) {
    const user = await accounts.stores.users.create(
      count === 1 ? wanted : `${wanted}-${count}`,
      { email },
      subject,
    )
    if (!user) continue
    const details = { subject: JSON.parse(subject) }
    await accounts.audit(await accounts.callerOf(user.name), {
      action: 'user.sign-up',
      target: user.name,
      details,
      request,
    })
    return user
  }
}
