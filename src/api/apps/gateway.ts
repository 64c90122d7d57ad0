import type { HostedApp } from '../../engine/apps/hosted-app'
import type { Engine } from '../../engine/engine'
import { messageOf, Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { plainErrorReply } from './plain-errors'
import { passRequest } from './proxy'
import { passSocket, type Tunnel } from './proxy-socket'

type Server = Bun.Server<Tunnel>
/** Undefined once the request has become a WebSocket. */
type Reply = Promise<Response | undefined>

const TOOL_PATH = /^\/(tool|api\/tools)\/([^/?]+)\/?(.*)$/s
/** With these, a tool's reply would act on the dashboard's origin. */
const ORIGIN_WIDE = ['set-cookie', 'clear-site-data', 'service-worker-allowed']

const pathOf = ({ url }: Request): string => url.slice(url.indexOf('/', 'http://'.length))

function textReply(status: number, text: string): Response {
  const headers = {
    'Content-Type': 'text/plain; charset=utf-8',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  }
  return new Response(`${text}\n`, { status, headers })
}

/** The ways to an app through the server's own port. */
export class Gateway {
  private readonly appHost: RegExp
  /** For the dashboard's policy on frames. */
  readonly origins: string

  constructor(private readonly engine: Engine) {
    const domain = RegExp.escape(engine.settings.apps.domain)
    this.appHost = new RegExp(`^([a-z0-9-]+)\\.(?:${domain}|localhost)\\.?(?::\\d+)?$`, 'i')
    // A tool links to another through TOES_URL, which may name this server otherwise than the browser's tab does.
    this.origins = [engine.apps.urlOf('*'), engine.runtimes.app.hostUrl].join(' ')
  }

  /** For a request to an app's own origin, where no path leads to the dashboard or the API. Null for any other. */
  atAppOrigin(request: Request, server: Server): Reply | null {
    const name = this.appHost.exec(request.headers.get('host') ?? '')?.[1]?.toLowerCase()
    if (name === undefined) return null
    const hosted = this.engine.apps.named(name)
    if (!hosted)
      return Promise.resolve(
        textReply(404, `No app is named ${quote(name)}. "toolcrib app list" shows them.`),
      )
    return this.pass(hosted, request, pathOf(request), server)
  }

  /** For `/tool/<name>` and `/api/tools/<name>/…` on the dashboard's origin. Null for any other path. */
  atToolPath(request: Request, server: Server): Reply | null {
    const [, route, name = '', rest] = TOOL_PATH.exec(pathOf(request)) ?? []
    if (!route) return null
    const hosted = this.engine.apps.named(name)
    if (!hosted?.serving?.launch.version.definition.app?.tool) {
      const refusal = new Refusal(
        'not_found',
        `No tool named ${quote(name)} is running. "toolcrib app list" shows them.`,
      )
      return Promise.resolve(plainErrorReply(refusal, this.engine.onFault))
    }
    // A page belongs on the tool's own origin.
    if (
      route === 'tool' ||
      (request.headers.get('sec-fetch-mode') === 'navigate' && request.method === 'GET')
    ) {
      return Promise.resolve(Response.redirect(`${this.engine.apps.urlOf(name)}/${rest}`, 302))
    }
    for (const credential of ['cookie', 'authorization']) request.headers.delete(credential)
    return this.pass(hosted, request, `/${rest}`, server).then((reply) => {
      for (const header of ORIGIN_WIDE) reply?.headers.delete(header)
      reply?.headers.set('Content-Security-Policy', "sandbox; default-src 'none'")
      reply?.headers.set('X-Content-Type-Options', 'nosniff')
      return reply
    })
  }

  private async pass(hosted: HostedApp, request: Request, path: string, server: Server): Reply {
    // No await may come between choosing the process and counting the request, or a swap could miss it.
    if (!hosted.serving) await hosted.settled()
    const app = hosted.serving?.app
    if (!app) {
      const advice = `"toolcrib app ${hosted.error ? 'logs' : 'start'} ${hosted.name}" ${hosted.error ? 'tells more' : 'starts it'}.`
      return textReply(503, `${hosted.name} is not running. ${advice}`)
    }
    const passage = { request, app, path }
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
