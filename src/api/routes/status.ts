import { z } from 'zod'
import { version } from '../../../package.json'
import { logOfPackage } from '../../engine/packages/log-tail'
import { countUnfinished } from '../../store/unfinished-jobs'
import { route } from '../route'
import { logTailSchema, type Status, statusSchema } from '../schemas/authoring'
import { originOf } from '../team/acting'
import { appView } from '../views/apps'

async function serversOf(call: Parameters<typeof originOf>[0]): Promise<Pick<Status, 'url' | 'servers'>> {
  const { store, runtimes } = call.engine
  const servers = (await store.peers.members()).filter(({ role }) => role === 'server')
  const isOne = servers.some(({ id }) => id === store.presence.id)
  return { url: runtimes.app.hostUrl ?? (isOne ? originOf(call) : null), servers: servers.length }
}

export const statusRoutes = [
  route({
    method: 'get',
    path: '/status',
    summary: 'What is running: jobs, warm services and apps',
    reply: statusSchema,
    handle: async ({ engine, caller, context }) => ({
      ...(await serversOf({ engine, caller, context })),
      version,
      jobs: await countUnfinished(engine.store.database),
      warm: engine.runtimes.service.warm().map(({ target, tool, jobs, idleMs }) => ({
        package: target.definition.name,
        port: tool.process.port,
        pid: tool.process.pid,
        jobs,
        idle_seconds: Math.floor(idleMs / 1000),
      })),
      apps: (await engine.apps.list()).map((app) => appView(engine, app, caller)),
    }),
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/logs',
    summary: 'The last lines that a package printed, with its secrets masked',
    query: z.object({ lines: z.coerce.number().int().min(1).max(100_000).default(50) }),
    reply: logTailSchema,
    async handle({ engine, params, query, user }) {
      const found = await engine.registry.findEvenUndeployed(params.pkg, user)
      const { source, jobId, text } = await logOfPackage(engine, found)
      return {
        source,
        job_id: jobId,
        text: text
          .split(/(?<=\n)/)
          .slice(-query.lines)
          .join(''),
      }
    },
  }),
]
