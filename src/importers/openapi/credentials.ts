import type { SecretSpec } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import { listOf, recordOf } from '../../model/types/flatten-schema'
import { getOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import { listed } from '../../model/wording'
import { pythonText, snakeCase } from '../wrapper-code'
import { textOf } from './document'
import type { Endpoint } from './endpoints'
import type { Place } from './request'

/** One header, query parameter or cookie that says who is calling. */
export interface Credential {
  place: Place
  key: string
  /** The Python that gives its value. */
  code: string
  secrets: SecretSpec[]
  note?: string
}

const KEY_PLACES: Record<string, Place> = { header: 'headers', query: 'query', cookie: 'cookies' }

function credentialOf(name: string, schemes: Values, required: boolean): Credential | undefined {
  const scheme = recordOf(getOwn(schemes, name))
  const kind = textOf(scheme.type === 'http' ? scheme.scheme : scheme.type).toLowerCase()
  const secret = (key: string, description: string): SecretSpec => ({ key, description, required })
  const place = getOwn(KEY_PLACES, textOf(scheme.in))
  if (kind === 'apikey' && place) {
    const isOnly = Object.values(schemes).filter((other) => recordOf(other).type === 'apiKey').length === 1
    const key = isOnly ? 'API_KEY' : `API_KEY_${snakeCase(name).replace(/\W+/g, '_').toUpperCase()}`
    const secrets = [secret(key, `Sent as ${textOf(scheme.name)}, in the ${scheme.in}.`)]
    return { place, key: textOf(scheme.name), code: `web.secret(${pythonText(key)})`, secrets }
  }
  const header = { place: 'headers', key: 'Authorization' } as const
  if (kind === 'basic') {
    const secrets = [secret('USERNAME', "The API's user name."), secret('PASSWORD', "That user's password.")]
    return { ...header, code: 'web.basic("USERNAME", "PASSWORD")', secrets }
  }
  if (!['bearer', 'oauth2', 'openidconnect'].includes(kind)) return undefined
  const secrets = [secret('BEARER_TOKEN', 'The token, without the word Bearer.')]
  const note =
    'The API uses OAuth. The package does not sign in or renew tokens: get one, and set it as BEARER_TOKEN.'
  return { ...header, code: 'web.bearer("BEARER_TOKEN")', secrets, ...(kind !== 'bearer' && { note }) }
}

/** The first way of signing in that needs no OAuth, else the first that can be used at all. */
export function credentialsOf(document: Values, { operation, label }: Endpoint): Credential[] {
  const schemes = recordOf(document.securityDefinitions ?? recordOf(document.components).securitySchemes)
  const ways = listOf(operation.security ?? document.security).map((way) => Object.keys(recordOf(way)))
  const required = ways.every((names) => names.length > 0)
  const usable = ways
    .map((names) => names.map((name) => credentialOf(name, schemes, required)))
    .filter((way): way is Credential[] => way.length > 0 && !way.includes(undefined))
  const best = usable.find((way) => way.every(({ note }) => !note)) ?? usable[0]
  if (best || ways.length === 0 || !required) return best ?? []
  throw new Refusal(
    'invalid',
    `${label} signs in with ${listed(ways.flat(), 'or')}, which the description does not define as an API key, a token or a password. Mend its security schemes, or write this function by hand.`,
  )
}
