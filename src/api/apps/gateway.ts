import type { HostedApp } from '../../engine/apps/hosted-app'
import type { Engine } from '../../engine/engine'
import { messageOf, Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Readmit } from '../access/watch'
import { errorReply } from '../replies'
import { appHostPattern } from './app-host'
import { plainErrorReply } from './plain-errors'
import { passRequest } from './proxy'
import { passSocket, type Tunnel } from './proxy-socket'
import { noSuchApp, textReply } from './text-reply'
import { dropCredentials, dropOurCookies, Visitors } from './visitors'

type Server = Bun.Server<Tunnel>
/** Undefined once the request has become a WebSocket. */
type Reply = Promise<Response | undefined>

const TOOL_PATH = /^\/(tool|api\/tools)\/([^/?]+)\/?(.*)$/s
const ENTRANCE_PATH = /^\/enter\/([a-z0-9-]+)(?:\/|(?=\?|$))(.*)$/s
/** With these, a tool's reply would act on the dashboard's origin. */
const ORIGIN_WIDE = ['set-cookie', 'clear-site-data', 'service-worker-allowed']

const pathOf = ({ url }: Request): string => url.slice(url.indexOf('/', 'http://'.length))

/** The ways to an app through the server's own port. */
export class Gateway {
  private readonly appHost: RegExp
  /** Null in local mode, where everyone may reach every app. */
  private readonly visitors: Visitors | null
  /** For the dashboard's policy on frames. */
  readonly origins: string

  constructor(private readonly engine: Engine) {
    this.visitors = engine.settings.team && new Visitors(engine)
    this.appHost = appHostPattern(engine.settings.apps.domain)
    // A tool links to another through TOES_URL, which may name this server otherwise than the browser's tab does.
    this.origins = [
      engine.apps.urlOf('*'),
      engine.settings.team?.publicUrl ?? engine.runtimes.app.hostUrl,
    ].join(' ')
  }

  /** For a request to an app's own origin, where no path leads to the dashboard or the API. Null for any other. */
  atAppOrigin(request: Request, server: Server): Reply | null {
    const name = this.appHost.exec(request.headers.get('host') ?? '')?.[1]?.toLowerCase()
    if (name === undefined) return null
    if (!this.visitors) return this.toApp(name, request, server)
    return this.toTeamApp(this.visitors, name, request, server).catch((error) =>
      errorReply(error, this.engine.onFault),
    )
  }

  /**
   * For `/tool/<name>`, `/api/tools/<name>/…` and a team's `/enter/<name>/…` on the dashboard's origin.
   * Null for any other path.
   */
  atToolPath(request: Request, server: Server): Reply | null {
    const path = pathOf(request)
    const [, entered, inside] = (this.visitors && ENTRANCE_PATH.exec(path)) ?? []
    const [, route, name = '', rest] = TOOL_PATH.exec(path) ?? []
    const reply = entered
      ? this.visitors?.handOver(request, entered, `/${inside}`)
      : route && this.toTool(name, `/${rest}`, route === 'tool', request, server)
    return reply ? reply.catch((error) => plainErrorReply(error, this.engine.onFault)) : null
  }

  private async toApp(name: string, request: Request, server: Server, readmit?: Readmit): Reply {
    const hosted = this.engine.apps.named(name)
    return hosted ? this.pass(hosted, request, pathOf(request), server, readmit) : noSuchApp(name)
  }

  private async toTeamApp(visitors: Visitors, name: string, request: Request, server: Server): Reply {
    const stopped = await visitors.admit(request, name, pathOf(request))
    if (stopped) return stopped
    const readmit = visitors.readmission(request, name, 'app')
    dropCredentials(request)
    const reply = await this.toApp(name, request, server, readmit)
    if (reply) dropOurCookies(reply)
    return reply
  }

  private async toTool(name: string, path: string, isLink: boolean, request: Request, server: Server): Reply {
    const isAllowed = !this.visitors || (await this.visitors.mayReach(request, name))
    const hosted = this.engine.apps.named(name)
    if (!isAllowed || !hosted?.serving?.launch.version.definition.app?.tool) {
      throw new Refusal(
        'not_found',
        `No tool named ${quote(name)} is running. "toolcrib app list" shows them.`,
      )
    }
    // A page belongs on the tool's own origin.
    if (isLink || (request.headers.get('sec-fetch-mode') === 'navigate' && request.method === 'GET')) {
      if (this.visitors && (await this.engine.accounts.sessionOf(request)))
        return this.visitors.handOver(request, name, path)
      return Response.redirect(this.engine.apps.urlOf(name) + path, 302)
    }
    const readmit = this.visitors?.readmission(request, name, 'dashboard')
    for (const credential of ['cookie', 'authorization']) request.headers.delete(credential)
    return this.pass(hosted, request, path, server, readmit).then((reply) => {
      for (const header of ORIGIN_WIDE) reply?.headers.delete(header)
      reply?.headers.set('Content-Security-Policy', "sandbox; default-src 'none'")
      reply?.headers.set('X-Content-Type-Options', 'nosniff')
      return reply
    })
  }

  private async pass(
    hosted: HostedApp,
    request: Request,
    path: string,
    server: Server,
    readmit?: Readmit,
  ): Reply {
    // No await may come between choosing the process and counting the request, or a swap could miss it.
    if (!hosted.serving) await hosted.settled()
    const app = hosted.serving?.app
    if (!app) {
      const advice = `"toolcrib app ${hosted.error ? 'logs' : 'start'} ${hosted.name}" ${hosted.error ? 'tells more' : 'starts it'}.`
      return textReply(503, `${hosted.name} is not running. ${advice}`)
    }
    const isSecure = this.engine.settings.team?.publicUrl?.startsWith('https:') ?? false
    const passage = { request, app, path, isSecure, readmit }
    try {
      const wantsSocket = request.headers.get('upgrade')?.toLowerCase() === 'websocket'
      return await (wantsSocket ? passSocket(passage, server) : passRequest(passage))
    } catch (error) {
      const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
      return textReply(
        502,
        `${hosted.name} did not answer (${reason}). "toolcrib app logs ${hosted.name}" may tell why.`,
      )
    }
  }
}
