import { isLoopback } from '../model/loopback'
import { Refusal } from '../model/refusal'

/**
 * Local mode has no sign-in, so no other site's page may reach it through the user's browser: not by
 * pointing its own name at this machine (the Host is checked), nor by posting a form (the Origin is).
 */
export function guardLocal({ headers }: Request): void {
  const host = headers.get('host') ?? ''
  if (!isLoopback(host)) {
    throw new Refusal('forbidden', `This server answers only as localhost or 127.0.0.1, not as "${host}".`)
  }
  const origin = headers.get('origin')
  if (origin !== null && origin !== `http://${host}`) {
    throw new Refusal(
      'forbidden',
      `A page from ${origin} may not use this server. Open http://${host} instead.`,
    )
  }
}
