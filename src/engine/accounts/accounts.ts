import { appCaller, type Caller, LOCAL_CALLER, STRANGER } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import type { AuditStore } from '../../store/accounts/audit'
import type { Credential } from '../../store/accounts/credentials'
import { type AccountStores, accountStores } from '../../store/accounts/stores'
import type { AuditOutcome } from '../../store/accounts/tables'
import { now } from '../../store/schema'
import type { EngineContext } from '../context'
import type { Settings } from '../settings'
import { addressOf } from './addresses'
import { AppTokens } from './app-tokens'
import { Cookies } from './cookies'
import type { TeamSettings } from './team-settings'

export interface AuditEntry {
  /** Our own words, such as `user.disable` or `POST /packages/{pkg}/yank`. */
  action: string
  /** What it was done to. */
  target?: string | null
  /** `done` by default. */
  outcome?: AuditOutcome
  /** Never a secret or a job's inputs. */
  details?: Record<string, unknown>
  /** Gives the address. */
  request?: Request
}

const MOST_TARGET_CHARACTERS = 300
/** A token's last use is written no more often than this. */
const USE_MS = 60_000

const HOW_TO_GET_A_TOKEN =
  'Make a token on the dashboard\'s Account page, or with "toolcrib token create --user NAME" on the server\'s machine, and put it in TOOLCRIB_TOKEN.'

/** The refusal for a stranger who asks for more than browsing. */
export function signInNeeded(): Refusal {
  return new Refusal(
    'unauthenticated',
    `Sign in to do this. For a command or a script: ${HOW_TO_GET_A_TOKEN}`,
  )
}

/** The name of a caller who is a person. */
export function personOf({ user, app }: Caller): string {
  if (user === null) throw signInNeeded()
  if (app) throw new Refusal('forbidden', `The app ${app.name} has no account. Only a person can do this.`)
  return user
}

export function bearerOf({ headers }: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1]
}

/** A browser sends cookies also with what other pages ask for. Of that, only following a link counts. */
export function isFromOwnPage({ headers, method }: Request): boolean {
  const site = headers.get('sec-fetch-site')
  if (site === null || site === 'same-origin' || site === 'none') return true
  return method === 'GET' && headers.get('sec-fetch-mode') === 'navigate'
}

/** Says who is calling, and keeps the record of what they did. */
export class Accounts {
  readonly stores: AccountStores
  readonly cookies: Cookies
  readonly appTokens: AppTokens
  readonly settings: Settings

  constructor(private readonly context: Pick<EngineContext, 'settings' | 'store' | 'onFault'>) {
    this.settings = context.settings
    this.stores = accountStores(context.store.database)
    this.appTokens = new AppTokens(this.stores.credentials, context.onFault)
    this.cookies = new Cookies(context.settings)
  }

  /** Throws a 401 for a token that is not valid. A request with no token and no session is a stranger's. */
  async identify(request: Request): Promise<Caller> {
    if (!this.settings.team) return LOCAL_CALLER
    const token = bearerOf(request)
    if (token) return this.ofToken(token)
    const caller = await this.callerOf((await this.sessionOf(request))?.user_name)
    // A page names whom it was loaded for. As a stranger's, its requests would just find nothing.
    const expected = request.headers.get('x-toolcrib-user')
    if (expected !== null && expected !== caller.user) {
      throw new Refusal('unauthenticated', 'Your session has ended. Sign in again.')
    }
    return caller
  }

  /** Records nothing in local mode. It never rejects: what it records has happened. */
  async audit(caller: Caller, entry: AuditEntry, log: AuditStore = this.stores.audit): Promise<void> {
    if (!this.settings.team) return
    const { action, target, outcome = 'done', details = null, request } = entry
    const shortened = target?.slice(0, MOST_TARGET_CHARACTERS) ?? null
    await log
      .add({ actor: caller.user, action, target: shortened, outcome, details, address: addressOf(request) })
      .catch(this.context.onFault)
  }

  /** A user's rights as they are now, also for work with no request. A disabled or unknown user is a stranger. */
  async callerOf(name: string | null | undefined): Promise<Caller> {
    if (!this.settings.team) return LOCAL_CALLER
    const user = name ? await this.stores.users.byName(name) : undefined
    if (!user || user.isDisabled) return STRANGER
    const organizations = await this.stores.organizations.rolesOf(user.name)
    return { user: user.name, isAdmin: user.isAdmin, organizations, app: null }
  }

  /** For what makes sense only where people sign in. */
  requireTeam(): TeamSettings {
    if (this.settings.team) return this.settings.team
    throw new Refusal('conflict', 'This server has no accounts. "toolcrib serve --team" gives it some.')
  }

  async sessionOf(request: Request): Promise<Credential | undefined> {
    const secret = isFromOwnPage(request) ? this.cookies.read(request, 'session') : null
    return secret ? this.stores.credentials.find(secret, 'session') : undefined
  }

  private async ofToken(secret: string): Promise<Caller> {
    const token = await this.stores.credentials.find(secret, 'token', 'app')
    const app = token?.app_id ? await this.context.store.packages.byId(token.app_id) : undefined
    if (app) return appCaller({ name: app.name, packageId: app.id, owner: app.owner })
    const caller = await this.callerOf(token?.user_name)
    if (!token || caller.user === null) {
      const cause = token?.user_name
        ? `The account ${token.user_name} is disabled. Ask an administrator.`
        : null
      throw new Refusal(
        'unauthenticated',
        cause ?? `This token is unknown, expired or revoked. ${HOW_TO_GET_A_TOKEN}`,
      )
    }
    if (!token.used_at || Date.now() - Date.parse(token.used_at) > USE_MS) {
      await this.stores.credentials.update(token.id, { used_at: now() })
    }
    return caller
  }
}
