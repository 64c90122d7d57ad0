import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { followRun } from '../../engine/workflows/follow'
import { plannedOf } from '../../engine/workflows/planned'
import { errorLine } from '../../model/job'
import { Refusal } from '../../model/refusal'
import { getOwn } from '../../model/values/own-keys'
import { quote } from '../../model/wording'
import { downloadReply, eventsReply } from '../replies'
import { route } from '../route'
import { count, pageSize } from '../schemas/common'
import { graphSchema, nodeJobListSchema, planSchema, type RunStreamEvent } from '../schemas/workflows'
import { nodeView, runView } from '../views/workflow-runs'

async function* eventsOf(engine: Engine, id: string, signal: AbortSignal): AsyncGenerator<RunStreamEvent> {
  for await (const change of followRun(engine, id, signal)) {
    if (change.event === 'node')
      yield { event: 'node', data: { node_key: change.key, state: nodeView(change.state) } }
    else if (change.event === 'progress')
      yield { event: 'progress', data: { node_key: change.key, ...change.progress } }
    else {
      if (change.event === 'end') yield { event: 'status', data: { status: change.run.status } }
      yield { event: change.event, data: await runView(engine, change.run, change.nodes) }
    }
  }
}

export const workflowRunPartRoutes = [
  route({
    method: 'get',
    path: '/workflow-runs/{id}/plan',
    summary: "A run's frozen plan",
    reply: planSchema,
    handle: async ({ engine, params }) =>
      (await plannedOf(engine.store, await engine.runs.get(params.id))).plan,
  }),
  route({
    method: 'get',
    path: '/workflow-runs/{id}/graph',
    summary: 'The graph that a run started on',
    reply: graphSchema,
    handle: async ({ engine, params }) =>
      (await plannedOf(engine.store, await engine.runs.get(params.id))).graph,
  }),
  route({
    method: 'get',
    path: '/workflow-runs/{id}/jobs',
    summary: "A node's jobs, in the order of its items",
    description:
      'An item counts from 0, and has a job for each try. A resumed run also lists the jobs that it kept.',
    query: z.object({ node: z.string(), limit: pageSize.default(50), offset: count.default(0) }),
    reply: nodeJobListSchema,
    async handle({ engine: { runs, store }, params, query }) {
      const run = await runs.get(params.id)
      if (!(await plannedOf(store, run)).graph.nodes.some(({ node_key }) => node_key === query.node))
        throw new Refusal('not_found', `The run has no node ${quote(query.node)}. Its node_states list them.`)
      const { jobs, total } = await store.childJobs.ofStep(
        run.id,
        await store.runs.resumedBy(run),
        query.node,
        query,
      )
      return {
        jobs: jobs.map(({ id, error, ...job }) => ({ ...job, job_id: id, error: errorLine(error) })),
        total,
      }
    },
  }),
  route({
    method: 'get',
    path: '/workflow-runs/{id}/events',
    summary: 'Follow a run',
    description:
      'Events: `run` with the whole record; `node` and `progress`; then `status`, and `end` with the record.',
    reply: 'text/event-stream',
    async handle({ engine, params }) {
      const { id } = await engine.runs.get(params.id)
      return eventsReply((signal) => eventsOf(engine, id, signal))
    },
  }),
  route({
    method: 'get',
    path: '/workflow-runs/{id}/files/{path}',
    summary: "Download one of a run's input files",
    description: '`path` is the key of the input node.',
    reply: 'application/octet-stream',
    async handle({ engine, params: { id, path } }) {
      const file = getOwn((await engine.runs.get(id)).inputFiles, path)
      if (!file)
        throw new Refusal('not_found', `The run has no input file ${quote(path)}. Its record lists them.`)
      return downloadReply(await engine.store.blobs.read(file.sha256), file.filename)
    },
  }),
]
