import { bearerOf, isFromOwnPage } from '../../engine/accounts/accounts'
import { OUR_COOKIE } from '../../engine/accounts/cookies'
import type { Engine } from '../../engine/engine'
import { type Caller, STRANGER } from '../../model/caller'
import { APP_NAME } from '../../model/environments/app'
import { localPath } from '../../model/local-path'
import { Refusal } from '../../model/refusal'
import { type Credential, SECRET_PREFIX } from '../../store/accounts/credentials'
import type { PackageRecord } from '../../store/packages'
import type { Readmit } from '../access/watch'
import { redirect } from '../team/redirect'
import { noSuchApp, textReply } from './text-reply'

const TICKET_SECONDS = 60
/** On an app's origin. No request under it reaches the app. */
const OUR_PATH = '/.toolcrib/'

const secondsLeft = ({ expires_at }: Credential): number =>
  Math.floor((Date.parse(expires_at) - Date.now()) / 1000)

const hasOurToken = (request: Request): boolean => bearerOf(request)?.startsWith(SECRET_PREFIX) ?? false

const elsewhere = (): Response =>
  textReply(
    503,
    "Apps run on another of this team's servers. Set TOOLCRIB_PUBLIC_URL, and have the proxy send the apps' domain there.",
  )

/** Browsers send Sec-Fetch-Mode only to secure origins. */
function isNavigation({ method, headers }: Request): boolean {
  const mode = headers.get('sec-fetch-mode')
  return (
    method === 'GET' && (mode ? mode === 'navigate' : (headers.get('accept') ?? '').includes('text/html'))
  )
}

/** An app keeps its own cookies and Authorization, and never sees ours. */
export function dropCredentials(request: Request): void {
  const { headers } = request
  if (headers.get('authorization')?.includes(SECRET_PREFIX)) headers.delete('authorization')
  const kept = headers
    .get('cookie')
    ?.split(/;\s*/)
    .filter((pair) => !OUR_COOKIE.test(pair))
  if (kept?.length) headers.set('cookie', kept.join('; '))
  else headers.delete('cookie')
}

export function dropOurCookies({ headers }: Response): void {
  const kept = headers.getSetCookie().filter((cookie) => !OUR_COOKIE.test(cookie))
  headers.delete('set-cookie')
  for (const cookie of kept) headers.append('set-cookie', cookie)
}

/**
 * Who may reach an app on a team's server. The session's cookie never goes to an app's origin. Instead the
 * dashboard's origin issues a ticket, and the app's trades it for a cookie that opens this one app, for as
 * long as that session lasts.
 */
export class Visitors {
  constructor(private readonly engine: Engine) {}

  /** On an app's origin. Null when the request may go on to the app. */
  async admit(request: Request, name: string, path: string): Promise<Response | null> {
    if (!this.engine.apps.isHost) return elsewhere()
    const record = await this.packageOf(name)
    if (path.startsWith(OUR_PATH)) return this.arrive(request, name, record)
    const caller = await this.callerAtApp(request, name, record)
    if (await this.sees(caller, record)) return null
    if (caller.user !== null) return noSuchApp(name)
    // The same for an app that does not exist, so that a stranger learns no names.
    const { settings, runtimes } = this.engine
    const entrance = `${settings.team?.publicUrl ?? runtimes.app.hostUrl}/enter/${name}`
    if (isNavigation(request)) return redirect(entrance + path)
    return textReply(401, `Sign in at ${entrance}, or send an API token.`)
  }

  /** On the dashboard's origin. */
  async mayReach(request: Request, name: string): Promise<boolean> {
    const record = await this.packageOf(name)
    return this.sees(await this.engine.accounts.identify(request), record)
  }

  /** For a connection that stays open. Call it before the credentials are taken off the request. */
  readmission({ url, method, headers }: Request, name: string, at: 'app' | 'dashboard'): Readmit {
    const asSent = { method, headers: new Headers(headers) }
    return async () => {
      const request = new Request(url, asSent)
      const record = await this.packageOf(name)
      const caller = await (at === 'app'
        ? this.callerAtApp(request, name, record)
        : this.engine.accounts.identify(request))
      if (!(await this.sees(caller, record))) throw new Refusal('forbidden', `${name} is no longer shared.`)
    }
  }

  /** On the dashboard's origin: sends a browser on to `path` of the app, by way of the sign-in if need be. */
  async handOver(request: Request, name: string, path: string): Promise<Response> {
    const { accounts, apps } = this.engine
    if (apps.urlOf(name) === null) return elsewhere()
    const [record, session] = [await this.packageOf(name), await accounts.sessionOf(request)]
    if (await this.sees(STRANGER, record)) return redirect(apps.urlOf(name) + path)
    if (!session) return redirect(`/sign-in?${new URLSearchParams({ next: `/enter/${name}${path}` })}`)
    if (!record || !(await this.sees(await accounts.callerOf(session.user_name), record)))
      return noSuchApp(name)
    const wish = { kind: 'ticket', appId: record.id, sessionId: session.id, seconds: TICKET_SECONDS } as const
    const { secret } = await accounts.stores.credentials.issue(wish)
    return redirect(
      `${apps.urlOf(name)}${OUR_PATH}enter?${new URLSearchParams({ ticket: secret, to: path })}`,
    )
  }

  private async sees(caller: Caller, record: PackageRecord | undefined): Promise<boolean> {
    return record !== undefined && this.engine.access.sees(caller, 'packages', record)
  }

  private async arrive(request: Request, name: string, record: PackageRecord | undefined): Promise<Response> {
    const { stores, cookies } = this.engine.accounts
    const query = new URL(request.url).searchParams
    const to = localPath(query.get('to'))
    const secret = query.get('ticket')
    if (secret === null) {
      // Without this stop, a browser that refuses the cookie would go round for ever.
      if ((await this.visitor(request, name, record)).user !== null) return redirect(to)
      return textReply(
        403,
        `The browser did not keep the cookie for ${name}. Open it in a tab of its own, and allow its cookies.`,
      )
    }
    const ticket = await stores.credentials.take(secret, 'ticket')
    const session = await this.sessionBehind(ticket, record)
    if (!session || !record)
      return textReply(403, `This link has been used, or has expired. Open ${name} again.`)
    const seconds = secondsLeft(session)
    const visit = await stores.credentials.issue({
      kind: 'visit',
      appId: record.id,
      sessionId: session.id,
      seconds,
    })
    // A frame on another site gets only this kind of cookie. Over plain HTTP only localhost can have it.
    const isFramed = request.headers.get('sec-fetch-dest') === 'iframe'
    const framed = isFramed ? ({ sameSite: 'none', secure: true, partitioned: true } as const) : {}
    const cookie = cookies.write(request, 'visit', visit.secret, seconds, framed)
    return redirect(`${OUR_PATH}entered?${new URLSearchParams({ to })}`, [cookie])
  }

  private callerAtApp(request: Request, name: string, record: PackageRecord | undefined): Promise<Caller> {
    return hasOurToken(request) ? this.engine.accounts.identify(request) : this.visitor(request, name, record)
  }

  private async visitor(request: Request, name: string, record: PackageRecord | undefined): Promise<Caller> {
    const { accounts, apps } = this.engine
    // A WebSocket's handshake has an Origin, but no Sec-Fetch-Site.
    const origin = request.headers.get('origin')
    if (!isFromOwnPage(request) || (origin !== null && origin !== apps.urlOf(name))) return STRANGER
    for (const secret of accounts.cookies.readAll(request, 'visit').slice(0, 4)) {
      const session = await this.sessionBehind(
        await accounts.stores.credentials.find(secret, 'visit'),
        record,
      )
      if (session) return accounts.callerOf(session.user_name)
    }
    return STRANGER
  }

  private async sessionBehind(
    pass: Credential | undefined,
    record: PackageRecord | undefined,
  ): Promise<Credential | null> {
    if (!pass?.session_id || pass.app_id !== record?.id) return null
    const session = await this.engine.accounts.stores.credentials.byId(pass.session_id)
    return session && secondsLeft(session) > 0 ? session : null
  }

  /** Read for each request, so that a change of visibility holds at once on every server. */
  private packageOf(name: string): Promise<PackageRecord | undefined> {
    const { apps, store } = this.engine
    const active = apps.named(name)?.active
    // The app may run on another server, while this one answers for the dashboard.
    if (active) return store.packages.byId(active.version.packageId)
    return APP_NAME.test(name) ? store.packages.appNamed(name) : Promise.resolve(undefined)
  }
}
