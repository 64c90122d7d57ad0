import { z } from 'zod'
import { version } from '../../../package.json'
import { logOfPackage } from '../../engine/packages/log-tail'
import { countUnfinished } from '../../store/job-counts'
import { route } from '../route'
import { logTailSchema, statusSchema } from '../schemas/authoring'
import { appView } from '../views/apps'

export const statusRoutes = [
  route({
    method: 'get',
    path: '/status',
    summary: 'What is running: jobs, warm services and apps',
    reply: statusSchema,
    handle: async ({ engine, caller }) => ({
      url: engine.runtimes.app.hostUrl,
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
