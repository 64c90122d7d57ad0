import { z } from 'zod'
import { type Route, route } from '../route'

/** Both load on demand: most starts never need the generator. */
export function documentationRoutes(allRoutes: () => Record<string, Route[]>): Route[] {
  const describe = async () => (await import('../openapi')).describeApi(allRoutes())
  return [
    route({
      method: 'get',
      path: '/openapi.json',
      summary: 'This API, as OpenAPI 3.1',
      reply: z.looseObject({ openapi: z.string() }),
      handle: async () => ({ ...(await describe()) }),
    }),
    route({
      method: 'get',
      path: '/docs',
      summary: 'This API, as a page',
      reply: 'text/html',
      handle: async () => (await import('../docs-page')).docsPage(await describe()),
    }),
  ]
}
