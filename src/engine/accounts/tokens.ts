import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Credential, Issued } from '../../store/accounts/credentials'
import { isId } from '../../store/schema'
import { personOf } from './accounts'
import type { Acting } from './users'

const USUAL_DAYS = 90

export interface TokenWish {
  label?: string
  days?: number
}

export interface TokenFacts {
  id: string
  user: string
  label: string
  created_at: string
  expires_at: string
  last_used_at: string | null
}

export function tokenFacts({
  id,
  user_name,
  label,
  created_at,
  expires_at,
  used_at,
}: Credential): TokenFacts {
  return {
    id,
    user: user_name ?? '',
    label: JSON.parse(label ?? '""'),
    created_at,
    expires_at,
    last_used_at: used_at,
  }
}

export function tokenDays({ accounts }: Acting, { days }: TokenWish): number {
  const { limits } = accounts.settings
  if (days === undefined) return Math.min(USUAL_DAYS, limits.tokenDays)
  if (days <= limits.tokenDays) return days
  const message = `A token for ${days} days is past ${describeLimit(limits, 'tokenDays')}.`
  throw Refusal.ofProblems([{ path: 'days', message }])
}

export async function issueToken(acting: Acting, user: string, wish: TokenWish): Promise<Issued> {
  const { accounts, caller, request } = acting
  const days = tokenDays(acting, wish)
  const issued = await accounts.stores.credentials.issue({
    kind: 'token',
    user,
    label: wish.label,
    seconds: days * 86_400,
  })
  await accounts.audit(caller, {
    action: 'token.create',
    target: issued.credential.id,
    details: { user, days },
    request,
  })
  return issued
}

/** One's own, or as an administrator anyone's. */
export async function revokeToken({ accounts, caller, request }: Acting, id: string): Promise<Credential> {
  const person = personOf(caller)
  const token = isId(id) ? await accounts.stores.credentials.byId(id) : undefined
  if (token?.kind !== 'token' || (token.user_name !== person && !caller.isAdmin)) {
    throw new Refusal('not_found', `No token has the id ${quote(id)}. The list of tokens shows their ids.`)
  }
  await accounts.stores.credentials.revoke(id)
  await accounts.audit(caller, {
    action: 'token.revoke',
    target: id,
    details: { user: token.user_name },
    request,
  })
  return token
}
