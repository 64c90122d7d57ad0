import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import type { SweepRequest as Request } from '../../engine/sweeps/prepare'
import { resultsOf } from '../../model/access'
import type { Sweep } from '../../store/sweeps/sweep-record'
import { receiveFile } from '../multipart'
import { eventsReply } from '../replies'
import { route } from '../route'
import { count, pageSize } from '../schemas/common'
import { waitQuery } from '../schemas/jobs'
import {
  type SweepRequest,
  type SweepStreamEvent,
  type SweepView,
  sweepListSchema,
  sweepPreviewSchema,
  sweepRequestSchema,
  sweepSchema,
  sweepStatusSchema,
  sweepTableSchema,
} from '../schemas/sweeps'
import { cellView, columnView, sweepSummary, sweepView } from '../views/sweeps'

const PROGRESS_SECONDS = 0.25

function toRequest(
  { target, inputs = {}, file_inputs = {}, table, vary }: SweepRequest,
  owner: string,
): Request {
  return {
    target,
    owner,
    inputs,
    uploads: file_inputs,
    vary,
    table: table && { ...table, uploadId: table.table_id },
  }
}

async function viewAfter({ sweeps }: Engine, { id }: Sweep, seconds = 0): Promise<SweepView> {
  if (seconds > 0) await sweeps.wait(id, seconds)
  return sweepView(await sweeps.sheetOf(id))
}

async function* follow(engine: Engine, id: string, signal: AbortSignal): AsyncGenerator<SweepStreamEvent> {
  let sweep = await engine.sweeps.get(id)
  for (let sent = -1; !sweep.completedAt; sweep = await engine.sweeps.wait(id, PROGRESS_SECONDS)) {
    if (signal.aborted) return
    if (sent !== sweep.completed + sweep.failed) yield { event: 'progress', data: sweepSummary(sweep) }
    sent = sweep.completed + sweep.failed
  }
  yield { event: 'end', data: await viewAfter(engine, sweep) }
}

export const sweepRoutes = [
  route({
    method: 'post',
    path: '/sweep-tables',
    summary: 'Upload a CSV or XLSX table',
    multipart: [],
    status: 201,
    reply: sweepTableSchema,
    async handle({ engine: { store, settings }, user, context }) {
      using hold = store.blobs.hold()
      const { saved, filename } = await receiveFile(
        context.req.raw,
        settings.limits,
        'uploadBytes',
        (content) => store.blobs.put(content, hold),
      )
      const { uploadId } = await store.uploads.add(user, { ...saved, filename })
      return { table_id: uploadId, filename, size_bytes: saved.size }
    },
  }),
  route({
    method: 'post',
    path: '/sweeps/preview',
    summary: 'Show how columns match and which rows are bad, and run nothing',
    description:
      'A table that cannot be read at all is 422. Where a sheet must be chosen, `detail.sheets` lists them.',
    body: sweepRequestSchema,
    reply: sweepPreviewSchema,
    async handle({ engine, body, user }) {
      const prepared = await engine.sweeps.prepare(toRequest(body, user))
      const found = await (await import('../../engine/sweeps/prepare')).preview(prepared)
      const { total, nearMisses, sheets, sheet } = prepared.source
      return {
        total,
        columns: found.columns.map(columnView),
        rows: found.rows.map((cells) => cells.map(cellView)),
        problems: prepared.problems,
        near_misses: nearMisses,
        defaulted: found.defaulted,
        bad_rows: found.badRows,
        bad_cells: found.badCells,
        sheets,
        sheet,
      }
    },
  }),
  route({
    method: 'post',
    path: '/sweeps',
    summary: 'Start a sweep',
    description: 'Gives the sweep at once, or with `wait`: ended, or as it is when the time is up.',
    query: waitQuery,
    body: sweepRequestSchema,
    status: 201,
    reply: sweepSchema,
    handle: async ({ engine, query, body, user }) =>
      viewAfter(engine, await engine.sweeps.submit(toRequest(body, user)), query.wait),
  }),
  route({
    method: 'get',
    path: '/sweeps',
    summary: 'List sweeps, newest first',
    query: z.object({
      limit: pageSize.default(50),
      offset: count.default(0),
      package: z.string().optional(),
      workflow: z.string().optional(),
      status: sweepStatusSchema.optional(),
    }),
    reply: sweepListSchema,
    async handle({ engine: { registry, workflows, store }, query, caller, user }) {
      const packageId = query.package && (await registry.findEvenUndeployed(query.package, user)).record.id
      const workflowId = query.workflow && (await workflows.find(query.workflow, user)).workflow.id
      const { sweeps, total } = await store.sweeps.list({
        ...query,
        packageId,
        workflowId,
        owner: resultsOf(caller),
      })
      return { sweeps: sweeps.map(sweepSummary), total }
    },
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}',
    summary: 'A sweep',
    query: waitQuery,
    reply: sweepSchema,
    handle: async ({ engine, params, query }) =>
      viewAfter(engine, await engine.sweeps.get(params.id), query.wait),
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}/events',
    summary: 'Follow a sweep: `progress` a few times a second, and then `end`',
    reply: 'text/event-stream',
    async handle({ engine, params }) {
      const { id } = await engine.sweeps.get(params.id)
      return eventsReply((signal) => follow(engine, id, signal))
    },
  }),
  route({
    method: 'post',
    path: '/sweeps/{id}/cancel',
    summary: 'Cancel a sweep, and wait for it to stop',
    reply: sweepSchema,
    handle: async ({ engine, params }) => viewAfter(engine, await engine.sweeps.cancel(params.id)),
  }),
  route({
    method: 'post',
    path: '/sweeps/{id}/resume',
    summary: 'Run the rows of a failed or cancelled sweep that have not completed',
    query: waitQuery,
    reply: sweepSchema,
    handle: async ({ engine, params, query }) =>
      viewAfter(engine, await engine.sweeps.resume(params.id), query.wait),
  }),
]
