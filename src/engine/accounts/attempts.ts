import { STRANGER } from '../../model/caller'
import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { counted } from '../../model/wording'
import type { Accounts } from './accounts'
import { addressOf } from './addresses'

const WINDOW_SECONDS = 15 * 60
/** An office shares an address, and nobody should be able to lock a colleague out from one desk. */
const WIDER = 10

export const forgetAttempts = ({ stores }: Accounts, name: string): Promise<void> =>
  stores.attempts.forget(`user ${name} `)

/**
 * Lets `guess` try a password, unless too many have failed: for this name from this address, for the name
 * from anywhere, or from the address. An attempt counts before it is made, so many at once gain nothing.
 */
export async function limitGuesses(
  accounts: Accounts,
  request: Request,
  name: string,
  guess: () => Promise<boolean>,
): Promise<boolean> {
  const { limits } = accounts.settings
  const address = addressOf(request)
  const sources = {
    address: `address ${address}`,
    both: `user ${name} at ${address} `,
    name: `user ${name} `,
  }
  for (const [kind, source] of Object.entries(sources)) {
    const most = limits.signInAttempts * (kind === 'both' ? 1 : WIDER)
    const { attempts, expires_at } = await accounts.stores.attempts.add(source, WINDOW_SECONDS)
    if (attempts <= most) continue
    if (attempts === most + 1) {
      await accounts.audit(STRANGER, {
        action: 'sign-in.limit',
        outcome: 'refused',
        details: { by: kind },
        request,
      })
    }
    const minutes = Math.max(1, Math.ceil((Date.parse(expires_at) - Date.now()) / 60_000))
    throw new Refusal(
      'busy',
      `Wrong passwords have passed ${describeLimit(limits, 'signInAttempts')}. Try again in ${counted(minutes, 'minute')}.`,
    )
  }
  if (!(await guess())) return false
  await accounts.stores.attempts.takeBack([sources.address, sources.name])
  await accounts.stores.attempts.forget(sources.both)
  return true
}
