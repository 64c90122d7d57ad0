import { noteAddress } from '../engine/accounts/addresses'
import { type Engine, openEngine } from '../engine/engine'
import { leaveJobsToWorkers } from '../engine/jobs/cluster-settings'
import { offerExamples } from '../engine/packages/examples'
import { readSettings } from '../engine/settings'
import { isLoopback } from '../model/loopback'
import { messageOf, Refusal } from '../model/refusal'
import { listenOnFreePort } from '../runtimes/listening/free-port'
import { ensureHome, type Store } from '../store/store'
import { createApi } from './app'
import { Gateway } from './apps/gateway'
import { TUNNELS, type Tunnel } from './apps/proxy-socket'
import { serveDashboard } from './dashboard'
import { claimHome } from './discovery'
import { guardLocal } from './local-guard'
import type { EventLog } from './monitoring/event-log'
import type { RequestFacts } from './monitoring/labels'
import { Monitor } from './monitoring/monitor'
import { admitScraper } from './monitoring/scrape'
import { reopenable } from './reopenable'
import { errorReply } from './replies'
import type { TeamPage } from './schemas/accounts'
import { guardTeam } from './team/guard'
import { keepSetupLink } from './team/setup-link'
import { beginTeam, refuseTeamHome, teamServerSettings } from './team/start'

/** How long a request for a package waits for what the server loads at its start. */
const OPENING_MS = 30_000

export interface ServerOptions {
  host: string
  port: number
  /** Undefined is local mode too, but not on a team's home. */
  team?: boolean
  /** Directories whose folders are served live. */
  tools: string[]
  examples: boolean
  /** False leaves jobs to workers. */
  work?: boolean
  /** The folder of the built dashboard. */
  dashboard: Promise<string>
  log?: EventLog
  onNotice(text: string): void
}

export interface RunningServer {
  url: string
  /** Makes a team's first administrator. Null once there is one. */
  setupUrl: string | null
  stop(): Promise<void>
}

/** Undefined once the request has become a WebSocket. */
type Reply = Response | Promise<Response | undefined>
type Answer = (request: Request, server: Bun.Server<Tunnel>) => Reply
/** An `Answer` that notes in `facts` what the request was for. */
type Dispatch = (request: Request, server: Bun.Server<Tunnel>, facts: RequestFacts) => Reply

const METRICS_PATH = /^http:\/\/[^/]*\/metrics(\?|$)/

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const settings = options.team ? await teamServerSettings() : readSettings()
  if (options.work === false) leaveJobsToWorkers(settings)
  if (!settings.team && !isLoopback(options.host)) {
    throw new Refusal(
      'invalid',
      `This server has no sign-in, so it listens only on this machine, not on ${options.host}. Add --team for accounts, or leave out --host and use an SSH tunnel from elsewhere.`,
    )
  }
  if (!isLoopback(options.host) && !settings.team?.publicUrl?.startsWith('https:')) {
    options.onNotice(
      'Passwords and tokens will cross the network unencrypted. Put a TLS proxy in front, and set TOOLCRIB_PUBLIC_URL.',
    )
  }
  options.dashboard.catch(() => {}) // Each page request reports it.
  ensureHome(settings.home)
  await using undo = new AsyncDisposableStack()
  const claim = undo.adopt(claimHome(settings.home), (held) => held.release())

  // The port comes first: a start that cannot have it must not begin the jobs that are waiting.
  const opened = Promise.withResolvers<Answer>()
  let answer: Answer = async (...asked) => (await opened.promise)(...asked)
  const server = listen(options, (...asked) => answer(...asked))
  undo.defer(() => void server.stop(true))
  const url = server.url.origin.replace('//0.0.0.0', '//127.0.0.1').replace('//[::]', '//[::1]')
  // Undefined until the first opening. Any later one follows a restore, which the operator has asked for.
  let setupUrl: string | null | undefined
  const vet = async (store: Store): Promise<void> => {
    store.reserve.keep()
    if (options.team === undefined && setupUrl === undefined) await refuseTeamHome(settings, store)
  }
  const monitor = await Monitor.open(settings, 'server', options.log)
  const { door, close } = await reopenable(
    (whileClosed) => openEngine(settings, 'server', options.onNotice, whileClosed, vet, monitor),
    async (engine) => {
      const link = settings.team && (await beginTeam(engine, url, options.onNotice))
      // A restore may bring a home that has no administrator.
      if (options.log) keepSetupLink(settings.home, link, options.onNotice)
      else if (link && setupUrl !== undefined) options.onNotice(`Create the administrator at ${link}`)
      setupUrl = link
      await engine.apps.host(url)
      loadPackages(engine, options)
      engine.schedules.scheduler.start()
      return watched(dispatchTo(engine, monitor, options), monitor)
    },
  )
  undo.defer(close)
  answer = (...asked) => {
    const open = door()
    return open instanceof Promise ? open.then((reopened) => reopened(...asked)) : open(...asked)
  }
  opened.resolve(answer)

  claim.announce(url)
  const running = undo.move()
  return { url, setupUrl: setupUrl ?? null, stop: () => running.disposeAsync() }
}

function listen({ host, port }: ServerOptions, fetch: Answer): Bun.Server<Tunnel> {
  // The routes enforce the limits themselves, with a message; a wait or an event stream may be long.
  const serve = (): Bun.Server<Tunnel> =>
    Bun.serve({
      hostname: host === 'localhost' ? '127.0.0.1' : host,
      port,
      fetch,
      websocket: TUNNELS,
      idleTimeout: 0,
      maxRequestBodySize: Number.MAX_SAFE_INTEGER,
      development: false,
    })
  try {
    return port === 0 ? listenOnFreePort(serve) : serve()
  } catch (cause) {
    const inUse = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE'
    if (!inUse && !isLoopback(host)) {
      const message = `This machine cannot listen on ${host}, port ${port}: ${messageOf(cause)}. Check --host and --port.`
      throw new Refusal('conflict', message, { cause })
    }
    const reason = inUse ? 'is in use by another program' : `cannot be used: ${messageOf(cause)}`
    throw new Refusal('conflict', `Port ${port} ${reason}. Choose another with --port.`, { cause })
  }
}

function watched(dispatch: Dispatch, monitor: Monitor): Answer {
  async function timed(request: Request, server: Bun.Server<Tunnel>): Promise<Response | undefined> {
    const start = performance.now()
    const facts: RequestFacts = { route: 'none' }
    let status = 500
    try {
      const reply = await dispatch(request, server, facts)
      status = reply?.status ?? 101
      return reply
    } finally {
      monitor.answered(request, facts, status, performance.now() - start)
    }
  }
  return (request, server) =>
    monitor.isWatching ? timed(request, server) : dispatch(request, server, { route: 'none' })
}

function dispatchTo(engine: Engine, monitor: Monitor, { dashboard }: ServerOptions): Dispatch {
  const api = createApi(engine)
  const gateway = new Gateway(engine)
  const { team } = engine.settings
  const teamOf = team ? (request: Request): Promise<TeamPage> => teamPage(engine, request) : undefined
  const scrape = (request: Request): Promise<Response> =>
    admitScraper(request, engine)
      .then(() => monitor.scrape(engine))
      .catch((error) => errorReply(error, engine.onFault))
  return (request, server, facts) => {
    const as = (route: string, reply: Reply): Reply => {
      facts.route = route
      return reply
    }
    if (team) noteAddress(request, server.requestIP(request)?.address, team.proxies)
    const fromApp = gateway.atAppOrigin(request, server)
    if (fromApp) return as('app', fromApp)
    try {
      if (team) guardTeam(request, team)
      else guardLocal(request)
    } catch (error) {
      return errorReply(error, engine.onFault)
    }
    const fromTool = gateway.atToolPath(request, server)
    if (fromTool) return as('app', fromTool)
    const isPage =
      (request.method === 'GET' || request.method === 'HEAD') &&
      !/^http:\/\/[^/]*\/api([/?]|$)/.test(request.url)
    if (!isPage) return api.fetch(request, facts)
    if (METRICS_PATH.test(request.url)) return as('/metrics', scrape(request))
    return as('dashboard', serveDashboard(request, dashboard, gateway.origins, teamOf))
  }
}

async function teamPage({ accounts, settings }: Engine, request: Request): Promise<TeamPage> {
  const { user, isAdmin } = await accounts.callerOf((await accounts.sessionOf(request))?.user_name)
  return { user, is_admin: isAdmin, provider: settings.team?.oidc?.label ?? null }
}

/** Only begins the loading, so that the server is ready at once. */
function loadPackages(engine: Engine, { tools, examples, onNotice }: ServerOptions): void {
  for (const directory of tools) engine.live.serve(directory)
  const loaded = Promise.all([
    offerExamples(engine, engine.deployer, examples, onNotice),
    engine.live.settled(),
  ])
  engine.registry.holdUntil(loaded.catch(engine.onFault), OPENING_MS)
  engine.runtimes.sandbox().then((sandbox) => {
    if (!sandbox.available) onNotice(`Jobs run without a sandbox: ${sandbox.reason}.`)
  })
}
