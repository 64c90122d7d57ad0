import { isLoopback } from '../../model/loopback'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'

export interface OidcSettings {
  issuer: string
  clientId: string
  /** Null for a public client. */
  clientSecret: string | null
  /** As on the button: "Sign in with …". */
  label: string
  /** Whether someone whom the provider knows, and we do not, gets an account. */
  signUp: boolean
  /** When there are any, a new account needs a verified address at one of them. */
  emailDomains: string[]
}

export interface TeamSettings {
  /** The origin that browsers use. Null when they come straight to this server, over HTTP. */
  publicUrl: string | null
  /** How many proxies stand in front, each adding to X-Forwarded-For. */
  proxies: number
  sessionHours: number
  /** How long the audit log keeps an entry. 0 is for ever. */
  auditDays: number
  oidc: OidcSettings | null
}

type Variables = Record<string, string | undefined>

export function readTeamSettings(variables: Variables = process.env): TeamSettings {
  const problems: Problem[] = []
  const textOf = (name: string): string | null => variables[name]?.trim() || null
  function complain(name: string, advice: string): void {
    const text = textOf(name)
    problems.push({ path: name, message: `${name} is ${text ? `"${text}"` : 'not set'}, but ${advice}.` })
  }

  function wholeNumber(name: string, least: number, fallback: number): number {
    const text = textOf(name) ?? String(fallback)
    if (!/^\d{1,5}$/.test(text) || Number(text) < least)
      complain(name, `must be a whole number from ${least} to 99999`)
    return Number(text)
  }

  function readPublicUrl(): string | null {
    const text = textOf('TOOLCRIB_PUBLIC_URL')
    const url = URL.parse(text ?? '')
    if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin
    if (text)
      complain('TOOLCRIB_PUBLIC_URL', 'must be an address with no path, such as https://tools.example.com')
    return null
  }

  function readOidc(): OidcSettings | null {
    const issuer = textOf('TOOLCRIB_OIDC_ISSUER')
    const clientId = textOf('TOOLCRIB_OIDC_CLIENT_ID')
    if (!issuer && !clientId) return null
    const url = URL.parse(issuer ?? '')
    if (!(url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname)))) {
      complain('TOOLCRIB_OIDC_ISSUER', "must be the provider's https address, such as https://id.example.com")
    }
    if (!clientId) complain('TOOLCRIB_OIDC_CLIENT_ID', 'must be the id that the provider gave this server')
    const signUp = textOf('TOOLCRIB_OIDC_SIGN_UP')?.toLowerCase() ?? 'on'
    if (signUp !== 'on' && signUp !== 'off') complain('TOOLCRIB_OIDC_SIGN_UP', 'must be "on" or "off"')
    return {
      issuer: issuer ?? '',
      clientId: clientId ?? '',
      clientSecret: textOf('TOOLCRIB_OIDC_CLIENT_SECRET'),
      label: textOf('TOOLCRIB_OIDC_LABEL') ?? url?.hostname ?? '',
      signUp: signUp === 'on',
      emailDomains:
        textOf('TOOLCRIB_OIDC_EMAIL_DOMAINS')
          ?.toLowerCase()
          .match(/[^\s,@]+/g) ?? [],
    }
  }

  const settings = {
    publicUrl: readPublicUrl(),
    proxies: wholeNumber('TOOLCRIB_PROXIES', 0, 0),
    sessionHours: wholeNumber('TOOLCRIB_SESSION_HOURS', 1, 168),
    auditDays: wholeNumber('TOOLCRIB_AUDIT_DAYS', 0, 365),
    oidc: readOidc(),
  }
  if (problems.length > 0) throw Refusal.ofProblems(problems)
  return settings
}
