import type { TeamSettings } from '../../engine/accounts/team-settings'
import { Refusal } from '../../model/refusal'

/**
 * No other site's page, and no app's, may act with a user's cookie. Any Host will do: proxies and health
 * checks use their own, and a browser sends the cookie only to the name that set it.
 */
export function guardTeam({ headers }: Request, { publicUrl }: TeamSettings): void {
  const origin = headers.get('origin')
  const host = headers.get('host')
  if (!URL.canParse(`http://${host ?? ''}`))
    throw new Refusal('invalid', 'The request has no valid Host header.')
  const own = publicUrl ?? `http://${host}`
  if (origin === null || origin === own) return
  const fix =
    !publicUrl && origin.startsWith('https:')
      ? 'If that is its address, set TOOLCRIB_PUBLIC_URL to it.'
      : `Open ${own} instead.`
  throw new Refusal('forbidden', `A page from ${origin} may not use this server. ${fix}`)
}
