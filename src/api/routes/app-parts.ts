import { z } from 'zod'
import { listVariables, setVariable } from '../../engine/apps/variables'
import { streamNews } from '../apps/streams'
import { route } from '../route'
import { appLogEntrySchema, appVariableSchema } from '../schemas/apps'
import { flag, okSchema } from '../schemas/common'

const SHARED =
  'The name `_global` means the variables of all apps. An app whose variables change is restarted.'

export const appPartRoutes = [
  route({
    method: 'get',
    path: '/apps/{name}/logs',
    summary: "An app's last 100 log entries, or those of one day",
    query: z.object({ date: z.iso.date('Give a day as YYYY-MM-DD').optional() }),
    reply: z.array(appLogEntrySchema),
    handle: async ({ engine, params, query }) =>
      (await engine.apps.find(params.name)).hosted.log.read(query.date),
  }),
  route({
    method: 'get',
    path: '/apps/{name}/logs/dates',
    summary: 'The days that have a log, newest first',
    reply: z.array(z.string()),
    handle: async ({ engine, params }) => (await engine.apps.find(params.name)).hosted.log.dates(),
  }),
  route({
    method: 'get',
    path: '/apps/{name}/logs/stream',
    summary: 'The last 100 log entries, and then each new one',
    reply: 'text/event-stream',
    async handle({ engine, params }) {
      const { log } = (await engine.apps.find(params.name)).hosted
      return streamNews(log.listeners, log.read())
    },
  }),
  route({
    method: 'get',
    path: '/apps/{name}/env',
    summary: "An app's variables, which are no secrets",
    description: SHARED,
    reply: z.array(appVariableSchema),
    handle: ({ engine, params }) => listVariables(engine, params.name),
  }),
  route({
    method: 'post',
    path: '/apps/{name}/env',
    summary: 'Set a variable',
    description: SHARED,
    query: z.object({
      create: flag.describe('The app is not deployed yet, and needs it to pass its checks.'),
    }),
    body: appVariableSchema,
    reply: okSchema,
    async handle({ engine, params, query, body }) {
      await setVariable(engine, params.name, body.key, body.value, query.create)
      return { ok: true } as const
    },
  }),
  route({
    method: 'delete',
    path: '/apps/{name}/env/{key}',
    summary: 'Remove a variable',
    description: SHARED,
    reply: okSchema,
    async handle({ engine, params }) {
      await setVariable(engine, params.name, params.key, null)
      return { ok: true } as const
    },
  }),
]
