import { type Context, Hono } from 'hono'
import type { Engine } from '../engine/engine'
import { type Caller, LOCAL_CALLER } from '../model/caller'
import { Refusal } from '../model/refusal'
import type { Exchange } from './access/audit'
import { enforce } from './access/enforce'
import { plainErrorReply } from './apps/plain-errors'
import type { RequestFacts } from './monitoring/labels'
import { errorReply, jsonReply } from './replies'
import { parseOrRefuse, readJsonBody } from './request'
import type { Route } from './route'
import { ROUTES } from './routes'

/** A server passes these beside each request, to have them filled in. */
const factsOf = (context: Context): Partial<RequestFacts> => context.env ?? {}

/** The HTTP API. A server puts it on a port; a command with no server calls it directly. */
export function createApi(engine: Engine): Hono {
  const app = new Hono({ strict: false })

  async function handle(
    route: Route,
    context: Context,
    caller: Caller,
    exchange?: Exchange,
  ): Promise<unknown> {
    const { req } = context
    Object.assign(factsOf(context), { user: caller.user, id: req.param('id') })
    const query = route.query && parseOrRefuse(route.query, req.query(), 'The query')
    const body =
      route.body && parseOrRefuse(route.body, await readJsonBody(req.raw, engine.settings.limits), 'The body')
    if (exchange) exchange.body = body
    const user = caller.user ?? ''
    return route.handle({ engine, caller, user, params: req.param(), query, body, context, api: app })
  }

  async function answer(route: Route, context: Context): Promise<Response> {
    const reply = await (engine.settings.team
      ? enforce(engine, route, context, (caller, exchange) => handle(route, context, caller, exchange))
      : handle(route, context, LOCAL_CALLER))
    return reply instanceof Response ? reply : jsonReply(reply, route.status)
  }

  for (const route of Object.values(ROUTES).flat()) {
    // A parameter named `path` takes the rest of the URL, slashes included.
    const path = route.path
      .replace('{path}', ':path(.+)')
      .replace(/\{(\w+)\}/g, ':$1')
      .replace('(.+)', '{.+}')
    const pattern = `/api${route.path}`
    app.on(route.method, `/api${path}`, (context) => {
      factsOf(context).route = pattern
      const reply = answer(route, context)
      return route.plainErrors ? reply.catch((error) => plainErrorReply(error, engine.onFault)) : reply
    })
  }
  app.notFound(({ req }) => {
    const message = `There is no route ${req.method} ${req.path}. /api/docs lists them.`
    return errorReply(new Refusal('not_found', message), engine.onFault)
  })
  app.onError((error) => errorReply(error, engine.onFault))
  return app
}
