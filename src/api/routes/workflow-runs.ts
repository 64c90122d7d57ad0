import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { savedSource } from '../../engine/workflows/runs'
import { resultsOf } from '../../model/access'
import type { Run } from '../../store/workflows/run-record'
import { type Route, route } from '../route'
import { count, pageSize } from '../schemas/common'
import { uploadSchema, waitQuery } from '../schemas/jobs'
import { runListSchema, runSchema, runStatusSchema, startRunSchema } from '../schemas/workflows'
import { receiveUpload } from '../uploads'
import { runSummary, runView } from '../views/workflow-runs'

const TICK_SECONDS = 2

function actionRoute(
  action: string,
  summary: string,
  act: (runs: Engine['runs'], id: string) => Promise<Run>,
): Route {
  return route({
    method: 'post',
    path: `/workflow-runs/{id}/${action}`,
    summary,
    reply: runSchema,
    handle: async ({ engine, params }) => runView(engine, await act(engine.runs, params.id)),
  })
}

export const workflowRunRoutes = [
  route({
    method: 'post',
    path: '/workflows/{wf}/runs',
    summary: 'Start a run',
    description: 'Gives the run at once, or with `wait`: ended, or as it is when the time is up.',
    query: waitQuery,
    body: startRunSchema,
    status: 201,
    reply: runSchema,
    async handle({ engine, params, query, body, user }) {
      const { version } = await engine.workflows.findVersion(params.wf, user)
      const given = { inputs: body.inputs ?? {}, uploads: body.file_inputs ?? {} }
      return runView(engine, await engine.runs.submit(savedSource(version), user, given, query.wait))
    },
  }),
  route({
    method: 'post',
    path: '/workflow-uploads',
    summary: 'Upload a file for a file input of a workflow',
    description: 'The id goes in `file_inputs`, and can be used for any number of runs.',
    multipart: ['var_name'],
    status: 201,
    reply: uploadSchema,
    handle: ({ engine, user, context }) => receiveUpload(engine, context.req.raw, user),
  }),
  route({
    method: 'get',
    path: '/workflow-runs',
    summary: 'List runs, newest first',
    query: z.object({
      limit: pageSize.default(50),
      offset: count.default(0),
      workflow: z.string().optional().describe('A slug or id, or with a version only its runs.'),
      status: runStatusSchema.optional(),
    }),
    reply: runListSchema,
    async handle({ engine, query, caller }) {
      const found = query.workflow ? await engine.workflows.find(query.workflow, caller) : null
      const scope = { workflowId: found?.workflow.id, versionId: found?.pinned?.id, owner: resultsOf(caller) }
      const { runs, total } = await engine.store.runs.list({ ...query, ...scope })
      return { runs: runs.map(runSummary), total }
    },
  }),
  route({
    method: 'get',
    path: '/workflow-runs/{id}',
    summary: 'A run',
    reply: runSchema,
    handle: async ({ engine, params }) => runView(engine, await engine.runs.get(params.id)),
  }),
  actionRoute('tick', `Wait up to ${TICK_SECONDS} s for the end; runs advance without it`, (runs, id) =>
    runs.wait(id, TICK_SECONDS),
  ),
  actionRoute('cancel', 'Cancel a run, and wait for it to stop', (runs, id) => runs.cancel(id)),
  actionRoute('qa-track', 'Keep a run, and all that it used, from being removed', (runs, id) =>
    runs.setTracked(id, true),
  ),
  actionRoute('qa-untrack', 'Let a tracked run be removed again', (runs, id) => runs.setTracked(id, false)),
  route({
    method: 'post',
    path: '/workflow-runs/{id}/resume',
    summary: 'Start a new run that keeps what succeeded in a failed or cancelled one',
    query: waitQuery,
    status: 201,
    reply: runSchema,
    handle: async ({ engine, params, query }) =>
      runView(engine, await engine.runs.resume(params.id, query.wait)),
  }),
]
