import { z } from 'zod'
import { followJob } from '../../engine/jobs/follow'
import { hasEnded } from '../../model/job'
import { Refusal } from '../../model/refusal'
import { downloadReply, eventsReply } from '../replies'
import { route } from '../route'
import { count, pageSize } from '../schemas/common'
import { jobListSchema, jobResultSchema, jobSchema, jobStatusSchema, logsSchema } from '../schemas/jobs'
import { mineFlag } from '../schemas/library'
import { filesOf, jobResult, jobView } from '../views/jobs'
import { jobSummaries } from '../views/library'
import { scopeOf } from './history'

/** Clients poll slowly, so a job that is about to end is worth waiting for. */
const RESULT_WAIT_SECONDS = 2

export const jobRoutes = [
  route({
    method: 'get',
    path: '/jobs',
    summary: 'List jobs, newest first',
    query: z.object({
      limit: pageSize.default(50),
      offset: count.default(0),
      package: z.string().optional().describe('A package id or name, or with a version only its jobs.'),
      function: z.string().optional(),
      mine: mineFlag,
      status: jobStatusSchema.optional(),
      parent_id: z.guid().optional().describe('Only the jobs of this workflow run.'),
    }),
    reply: jobListSchema,
    async handle({ engine, query, caller, user }) {
      const { hits, total } = await engine.library.search(
        {
          ...query,
          ...(await scopeOf(engine, query, user)),
          among: 'result',
          kind: 'job',
          parentId: query.parent_id,
        },
        caller,
      )
      return { jobs: await jobSummaries(engine, hits), total }
    },
  }),
  route({
    method: 'get',
    path: '/jobs/{id}',
    summary: "A job's whole record",
    reply: jobSchema,
    handle: async ({ engine, params }) => jobView(engine, await engine.jobs.get(params.id)),
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/result',
    summary: "A job's result",
    description: `Waits up to ${RESULT_WAIT_SECONDS} s for the end. A job that timed out or was cancelled is \`failed\` here.`,
    reply: jobResultSchema,
    handle: async ({ engine, params }) =>
      jobResult(engine, await engine.jobs.wait(params.id, RESULT_WAIT_SECONDS)),
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/logs',
    summary: "A job's log",
    query: z.object({ since: count.default(0).describe('The `next_index` of the previous reply.') }),
    reply: logsSchema,
    async handle({ engine, params, query }) {
      // Read first: once it has ended, the log that is read next is whole.
      const { id, status } = await engine.jobs.get(params.id)
      const { entries, nextIndex } = await engine.store.jobOutput.readLog(id, query.since)
      return { entries, next_index: nextIndex, done: hasEnded(status) }
    },
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/events',
    summary: 'Follow a job',
    description:
      'Events: `status`, `log` (from the start), `progress`, and last `end` with the whole record.',
    reply: 'text/event-stream',
    async handle({ engine, params }) {
      const { id } = await engine.jobs.get(params.id)
      return eventsReply(async function* (signal) {
        for await (const change of followJob(engine, id, signal)) {
          yield change.event === 'end' ? { event: 'end', data: await jobView(engine, change.data) } : change
        }
      })
    },
  }),
  route({
    method: 'post',
    path: '/jobs/{id}/cancel',
    summary: 'Cancel a job, and wait for it to stop',
    reply: jobSchema,
    handle: async ({ engine, params }) => jobView(engine, await engine.jobs.cancel(params.id)),
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/files/{role}/{path}',
    summary: "Download one of a job's files",
    description: "`role` is `inputs`, `outputs` or `artifacts`; `path` is the port, or the artifact's name.",
    reply: 'application/octet-stream',
    async handle({ engine, params: { id, role, path } }) {
      const job = await engine.jobs.get(id)
      const files = role === 'inputs' || role === 'outputs' || role === 'artifacts' ? filesOf(job, role) : {}
      const file = Object.hasOwn(files, path) ? files[path] : undefined
      if (!file)
        throw new Refusal('not_found', `The job has no file ${role}/${path}. Its record lists its files.`)
      return downloadReply(await engine.store.blobs.read(file.sha256), file.filename)
    },
  }),
]
