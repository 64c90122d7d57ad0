import { z } from 'zod'
import { visibleApps } from '../../engine/access/apps'
import type { AppNews, FoundApp } from '../../engine/apps/apps'
import { rollBack, startApp, stopApp } from '../../engine/apps/controls'
import { createApp } from '../../engine/apps/create-app'
import { changeIcon, renameApp } from '../../engine/apps/edit-app'
import type { Engine } from '../../engine/engine'
import { streamNews } from '../apps/streams'
import { type Call, type Route, route } from '../route'
import { type AppAction, appActionSchema, appSchema, appVersionSchema } from '../schemas/apps'
import { okSchema } from '../schemas/common'
import { appList, appVersions, appView } from '../views/apps'

/** Replies with the app as it is afterwards. */
async function act(
  { engine, caller, params: { name } }: Call<'{name}', unknown, unknown>,
  action: (app: FoundApp) => Promise<void>,
  nameAfter = name,
): Promise<AppAction> {
  await action(await engine.apps.find(name))
  return { ok: true, app: appView(engine, await engine.apps.find(nameAfter), caller) }
}

function actionRoute(
  verb: string,
  summary: string,
  action: (engine: Engine, app: FoundApp) => Promise<void>,
): Route {
  return route({
    method: 'post',
    path: `/apps/{name}/${verb}`,
    summary,
    reply: appActionSchema,
    handle: (call) => act(call, (app) => action(call.engine, app)),
  })
}

/** The user's rights are read anew for each batch. Of an app that is gone, those hear who saw it last. */
function eventsFor(engine: Engine, user: string): (news: AppNews[]) => Promise<unknown[]> {
  let seen = new Set<string>()
  return async (news) => {
    const caller = await engine.access.callerOf(user)
    const before = seen
    if (!caller.isAdmin) seen = new Set((await visibleApps(engine, caller)).map(({ wish }) => wish.record.id))
    return news.flatMap(({ type, app, time, packageId }) => {
      const isSeen = caller.isAdmin || seen.has(packageId) || (type === 'app:delete' && before.has(packageId))
      return type !== 'change' && isSeen ? { type, app, time } : []
    })
  }
}

/** Older tools send PUT, and newer ones POST. */
const editRoutes = (['post', 'put'] as const).flatMap((method) => [
  route({
    method,
    path: '/apps/{name}/rename',
    summary: 'Rename an app; it keeps its versions and data',
    body: z.object({ name: z.string() }),
    reply: appActionSchema,
    handle: (call) => act(call, (app) => renameApp(call.engine, app, call.body.name), call.body.name),
  }),
  route({
    method,
    path: '/apps/{name}/icon',
    summary: 'Deploy the active version again with another icon',
    query: z.object({ icon: z.string().max(64) }),
    reply: appActionSchema,
    handle: (call) => act(call, (app) => changeIcon(call.engine, app, call.query.icon)),
  }),
])

export const appRoutes = [
  route({
    method: 'get',
    path: '/apps',
    summary: 'List apps and tools, by name',
    reply: z.array(appSchema),
    handle: ({ engine, caller }) => appList(engine, caller),
  }),
  route({
    method: 'post',
    path: '/apps',
    summary: 'Deploy a new app from a template',
    body: z.object({
      name: z.string(),
      template: z.string().optional().describe('By default `tool` for a tool, and else `ssr`.'),
      tool: z.union([z.boolean(), z.string()]).optional(),
    }),
    reply: appActionSchema,
    async handle({ engine, body, caller, user }) {
      await createApp(engine, user, body)
      return { ok: true, app: appView(engine, await engine.apps.find(body.name), caller) } as const
    },
  }),
  route({
    method: 'get',
    path: '/apps/stream',
    summary: 'The list of apps, at once and on every change',
    reply: 'text/event-stream',
    handle({ engine, user }) {
      let sent = ''
      return streamNews(engine.apps.listeners, [], async () => {
        const list = await appList(engine, await engine.access.callerOf(user))
        const before = sent
        sent = JSON.stringify(list)
        return sent === before ? [] : [list]
      })
    },
  }),
  route({
    method: 'get',
    path: '/events/stream',
    summary: 'app:start, app:stop, app:activate, app:create and app:delete, each as {type, app, time}',
    reply: 'text/event-stream',
    handle: ({ engine, user }) => streamNews(engine.apps.listeners, [], eventsFor(engine, user)),
  }),
  route({
    method: 'get',
    path: '/apps/{name}',
    summary: 'An app',
    reply: appSchema,
    handle: async ({ engine, params, caller }) =>
      appView(engine, await engine.apps.find(params.name), caller),
  }),
  route({
    method: 'delete',
    path: '/apps/{name}',
    summary: "Remove an app's package, with its versions, data and logs",
    reply: okSchema,
    async handle({ engine: { apps, registry }, params, caller }) {
      await registry.remove(
        await registry.find((await apps.find(params.name)).wish.record.id, caller),
        caller,
      )
      return { ok: true } as const
    },
  }),
  actionRoute('start', 'Start an app, and wait until it is healthy', (engine, app) =>
    startApp(engine, app, 'asked'),
  ),
  actionRoute('stop', 'Stop an app until it is started by hand', stopApp),
  actionRoute('restart', 'Restart an app; requests wait meanwhile', (engine, app) =>
    startApp(engine, app, 'restart'),
  ),
  route({
    method: 'get',
    path: '/apps/{name}/versions',
    summary: "An app's versions, newest first",
    reply: z.array(appVersionSchema),
    handle: async ({ engine, params }) => appVersions(engine, await engine.apps.find(params.name)),
  }),
  route({
    method: 'post',
    path: '/apps/{name}/rollback',
    summary: 'Serve another version until the next deploy; by default, the one before',
    body: z.object({ version: z.union([z.string(), z.int().transform(String)]).optional() }),
    reply: appActionSchema,
    handle: (call) => act(call, (app) => rollBack(call.engine, app, call.body.version)),
  }),
  ...editRoutes,
]
