import { Refusal } from '../../model/refusal'
import type { Settings } from '../settings'

/** `visit` is set on an app's origin, and the others on the dashboard's. */
type CookieName = 'session' | 'oidc' | 'visit'

/** One of ours, in a Cookie or a Set-Cookie header. A browser sends `=name=value` back as `name=value`. */
export const OUR_COOKIE = /^[\s=]*(__Host-)?toolcrib_(session|oidc|visit)\s*=/i

const parentOf = (hostname: string): string => hostname.replace(/\.$/, '').split('.').slice(-2).join('.')

/** Cookies that no script reads, and that no other host can set for us. */
export class Cookies {
  private readonly isSecure: boolean

  constructor(private readonly settings: Settings) {
    this.isSecure = settings.team?.publicUrl?.startsWith('https:') ?? false
  }

  /** Null too when there are several, as only one can be ours. */
  read(request: Request, name: CookieName): string | null {
    const [value = null, ...others] = this.readAll(request, name)
    return others.length > 0 || this.appsCanSetFor(request) ? null : value
  }

  readAll({ headers }: Request, name: CookieName): string[] {
    const start = `${this.fullName(name)}=`
    const pairs = headers.get('cookie')?.split(/;\s*/) ?? []
    return pairs.filter((pair) => pair.startsWith(start)).map((pair) => pair.slice(start.length))
  }

  /** A Set-Cookie header, for a value that needs no escaping. No time at all deletes the cookie. */
  write(
    request: Request,
    name: CookieName,
    value: string,
    seconds: number,
    attributes?: Bun.CookieInit,
  ): string {
    if (name !== 'visit' && this.appsCanSetFor(request)) {
      throw new Refusal(
        'forbidden',
        `Over plain HTTP, apps under ${this.settings.apps.domain} could forge a sign-in to this address. Serve it over HTTPS and set TOOLCRIB_PUBLIC_URL, or move TOOLCRIB_APP_DOMAIN to another domain.`,
      )
    }
    const usual = {
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: this.isSecure,
      maxAge: seconds,
    } as const
    return new Bun.Cookie(this.fullName(name), value, { ...usual, ...attributes }).serialize()
  }

  /** A browser takes a `__Host-` cookie only from the host itself, and only over HTTPS. */
  private fullName(name: CookieName): string {
    return `${this.isSecure ? '__Host-' : ''}toolcrib_${name}`
  }

  /** Without that prefix, any host can set a cookie for all others under the same domain. */
  private appsCanSetFor(request: Request): boolean {
    const { domain } = this.settings.apps
    if (this.isSecure || !domain.includes('.')) return false
    return parentOf(new URL(this.settings.team?.publicUrl ?? request.url).hostname) === parentOf(domain)
  }
}
