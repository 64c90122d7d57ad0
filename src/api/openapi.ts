import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi'
import { z } from 'zod'
import { version } from '../../package.json'
import type { Route } from './route'
import { appErrorSchema } from './schemas/apps'
import { errorSchema } from './schemas/common'

export type ApiDocument = ReturnType<OpenAPIHono['getOpenAPI31Document']>

const json = (schema: z.ZodType) => ({ 'application/json': { schema } })
const textFields = (names: string[]) => Object.fromEntries(names.map((name) => [name, z.string()]))

function describeRoute(tag: string, { method, path, summary, description, ...route }: Route): RouteConfig {
  const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name)
  const form =
    route.multipart &&
    z.object({ ...textFields(route.multipart), file: z.string().meta({ format: 'binary' }) })
  const body = form ? { 'multipart/form-data': { schema: form } } : route.body && json(route.body)
  const reply =
    route.reply instanceof z.ZodType
      ? json(route.reply)
      : Object.fromEntries([route.reply].flat().map((type) => [type, { schema: z.string() }]))
  const error = json(route.plainErrors ? appErrorSchema : errorSchema)
  return {
    method,
    path: `/api${path}`,
    operationId: `${method}${path.replace(/\W+/g, '_')}`.replace(/_$/, ''),
    tags: [tag],
    summary,
    description,
    request: {
      params: z.object(textFields(parameters)),
      query: route.query as z.ZodObject | undefined,
      body: body && { required: true, content: body },
    },
    responses: {
      [route.status ?? 200]: { description: summary, content: reply },
      '4XX': {
        description: route.plainErrors ? 'A refusal' : 'A refusal, with all its problems',
        content: error,
      },
      431: { description: 'The URL and headers are longer than 16 KiB. There is no body.' },
      503: { description: 'PostgreSQL or the file store is away. Try again later.', content: error },
      507: { description: 'The disk is full.', content: error },
      ...route.responses,
    },
  }
}

export function describeApi(routes: Record<string, Route[]>): ApiDocument {
  const app = new OpenAPIHono()
  for (const [tag, group] of Object.entries(routes)) {
    for (const route of group) app.openAPIRegistry.registerPath(describeRoute(tag, route))
  }
  return app.getOpenAPI31Document({
    openapi: '3.1.0',
    info: { title: 'Toolcrib API', version },
    tags: Object.keys(routes).map((name) => ({ name })),
  })
}
