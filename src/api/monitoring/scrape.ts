import { timingSafeEqual } from 'node:crypto'
import { bearerOf } from '../../engine/accounts/accounts'
import type { Engine } from '../../engine/engine'
import type { Settings } from '../../engine/settings'
import { Refusal } from '../../model/refusal'
import { administratorsOnly } from '../access/checks'

const digestOf = (text: string): Uint8Array => Bun.CryptoHasher.hash('sha256', text)

/** It takes no query, so it works while the database is away. */
export function hasMetricsToken(request: Request, { metricsToken }: Settings): boolean {
  return metricsToken !== null && timingSafeEqual(digestOf(bearerOf(request) ?? ''), digestOf(metricsToken))
}

export function metricsTokenNeeded(): Refusal {
  return new Refusal(
    'unauthenticated',
    'Metrics need "Authorization: Bearer TOKEN", with the TOOLCRIB_METRICS_TOKEN that this process was given.',
  )
}

/** On a server, metrics are for that token and for administrators, as everyone is in local mode. */
export async function admitScraper(request: Request, { accounts, settings }: Engine): Promise<void> {
  if (hasMetricsToken(request, settings)) return
  const caller = await accounts.identify(request)
  if (caller.user === null) throw metricsTokenNeeded()
  if (!caller.isAdmin) throw administratorsOnly()
}
