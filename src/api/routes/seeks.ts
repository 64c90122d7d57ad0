import type { Engine } from '../../engine/engine'
import { startSeek } from '../../engine/seek/start'
import { route } from '../route'
import { waitQuery } from '../schemas/jobs'
import { type SeekView, seekRequestSchema, seekSchema } from '../schemas/seeks'
import { seekView } from '../views/seeks'

async function viewAfter(engine: Engine, id: string, seconds = 0): Promise<SeekView> {
  return seekView(engine, await (seconds > 0 ? engine.sweeps.wait(id, seconds) : engine.sweeps.get(id)))
}

export const seekRoutes = [
  route({
    method: 'post',
    path: '/seeks',
    summary: 'Search for the value of one input at which an output meets a goal',
    description:
      'A goal seek is also a sweep of the same id: those routes list, cancel, resume and download it.',
    query: waitQuery,
    body: seekRequestSchema,
    status: 201,
    reply: seekSchema,
    async handle({ engine, query, body: { inputs = {}, file_inputs = {}, ...question }, user }) {
      const { id } = await startSeek(engine, { ...question, inputs, uploads: file_inputs, owner: user })
      return viewAfter(engine, id, query.wait)
    },
  }),
  route({
    method: 'get',
    path: '/seeks/{id}',
    summary: 'A goal seek, with its answer and all its runs',
    query: waitQuery,
    reply: seekSchema,
    handle: ({ engine, params, query }) => viewAfter(engine, params.id, query.wait),
  }),
]
