import type { Context } from 'hono'
import { signInNeeded } from '../../engine/accounts/accounts'
import type { Engine } from '../../engine/engine'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import type { Route } from '../route'
import { type Exchange, recordOutcome } from './audit'
import { type Asked, administratorsOnly } from './checks'
import type { Rule } from './rule'
import { RULES } from './rules'
import { whileAdmitted } from './watch'

async function admit(rule: Rule | undefined, asked: Asked): Promise<void> {
  const { caller } = asked
  if (!rule) throw new Refusal('forbidden', "This route has no access rule, so a team's server refuses it.")
  if (caller.isAdmin) return
  if (rule.who !== 'anyone' && caller.user === null) throw signInNeeded()
  if (rule.who === 'admin') throw administratorsOnly()
  if (rule.who === 'person' && caller.app)
    throw new Refusal('forbidden', "An app's process may not do this. It takes a user's token.")
  for (const check of rule.checks) await check(asked)
}

/** The one way to a handler on a team's server: says who calls, applies the route's rule, and keeps the record. */
export async function enforce(
  engine: Engine,
  { method, path }: Route,
  { req }: Context,
  handle: (caller: Caller, exchange: Exchange) => Promise<unknown>,
): Promise<unknown> {
  const action = `${method.toUpperCase()} ${path}`
  const rule = RULES[action]
  const caller = await engine.accounts.identify(req.raw)
  const exchange: Exchange = {
    action,
    caller,
    request: req.raw,
    isAudited: rule?.isAudited ?? method !== 'get',
  }
  const asked = { engine, caller, params: req.param(), query: req.query() }
  const reply = admit(rule, asked).then(() => handle(caller, exchange))
  await recordOutcome(engine, exchange, reply)
  const result = await reply
  if (!(result instanceof Response)) return result
  // A cache in front may keep whatever has the name of a file, and hand it to anyone.
  if (!result.headers.has('Cache-Control')) result.headers.set('Cache-Control', 'private, no-cache')
  return whileAdmitted(result, async () =>
    admit(rule, { ...asked, caller: await engine.accounts.identify(req.raw) }),
  )
}
