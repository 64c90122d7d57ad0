import { type Context, type Env, Hono } from 'hono'
import { serveBundle } from './bundles'
import { servePage } from './pages'
import { eventStream, type SseHandler } from './sse'
import { serveStatic } from './static-files'

export type { LayoutProps, PageProps } from './pages'
export type { SseHandler } from './sse'
export { css, js } from './tags'

export interface HypeOptions {
  /** Wraps pages in a layout. True by default. */
  layout?: boolean
  /** Prints a line for each request. True by default. */
  logging?: boolean
  /** Accepted, but HTML is never indented: that would change what `<pre>` and inline elements show. */
  prettyHTML?: boolean
  /** Answers the health check, `GET /ok`. */
  ok?: boolean
  [unknown: string]: unknown
}

export interface ServeOptions {
  port: number
  hostname: string
  idleTimeout: number
  fetch(request: Request, server?: object): Promise<Response>
}

/**
 * Hono, with pages, static files and browser bundles from the app's folder.
 * @example
 * const app = new Hype({ ok: true })
 * app.get('/', (c) => c.html(<h1>Hello</h1>))
 * export default app.defaults
 */
export class Hype<E extends Env = Env> extends Hono<E> {
  readonly #options: HypeOptions
  #hasBuiltIns = false

  constructor(options: HypeOptions = {}) {
    super()
    this.#options = options
  }

  /** A sub-router, for `app.route(prefix, router)`. */
  static router<E extends Env = Env>(): Hype<E> {
    return new Hype<E>()
  }

  /** Server-sent events. What the handler returns is called when the client has gone. */
  sse(path: string, handler: SseHandler<E>): this {
    this.get(path, (c) => eventStream(c, handler))
    return this
  }

  /** What Bun serves. Read it after the app's own routes are added, as the built-in ones come last. */
  get defaults(): ServeOptions {
    this.#addBuiltIns()
    const { logging = true } = this.#options
    return {
      port: Number(process.env.PORT || 3000),
      hostname: '127.0.0.1',
      idleTimeout: 255,
      fetch: async (request, server) => {
        const started = performance.now()
        const response = await this.fetch(request, server)
        if (logging) logRequest(request, response, performance.now() - started)
        return response
      },
    }
  }

  #addBuiltIns(): void {
    if (this.#hasBuiltIns) return
    this.#hasBuiltIns = true
    const { ok = false, layout = true } = this.#options
    const root = process.cwd()
    if (ok) this.get('/ok', (c) => c.text('ok'))
    this.get('*', async (c: Context, next) => {
      const found = serveStatic(c, root) ?? (await serveBundle(c, root)) ?? (await servePage(c, root, layout))
      return found ?? next()
    })
  }
}

/** There is no response once a request has become a WebSocket. */
function logRequest({ method, url }: Request, response: Response | undefined, milliseconds: number): void {
  const { pathname } = new URL(url)
  // The health checks would push all else out of the log.
  if (pathname === '/ok' && response?.ok) return
  console.log(`${response?.status ?? 101} ${method} ${pathname} (${Math.round(milliseconds)} ms)`)
}
