import type { Engine } from '../../engine/engine'
import { thumbnailOf } from '../../engine/library/thumbnail'
import { Refusal } from '../../model/refusal'
import { keptFilesOf } from '../../store/library/index-writer'
import type { Search } from '../../store/library/search'
import { downloadReply } from '../replies'
import { route } from '../route'
import { fileListSchema, filesQuery, historyQuery, historySchema } from '../schemas/library'
import { historyLines, libraryFiles } from '../views/library'

/** Turns the package or workflow that a query names into ids. */
export async function scopeOf(
  engine: Engine,
  query: { package?: string; workflow?: string; function?: string; mine?: boolean },
  user: string,
): Promise<Pick<Search, 'toolId' | 'versionId' | 'functionName' | 'owner'>> {
  const shared = {
    functionName: query.function,
    owner: query.mine && engine.settings.team ? user : undefined,
  }
  if (query.package && query.workflow) throw new Refusal('invalid', 'Name a package or a workflow, not both.')
  if (query.workflow) {
    const { workflow, pinned } = await engine.workflows.find(query.workflow, user)
    return { toolId: workflow.id, versionId: pinned?.id, ...shared }
  }
  const found = query.package ? await engine.registry.findEvenUndeployed(query.package, user) : null
  return { toolId: found?.record.id, versionId: found?.pinned ? found.version?.id : undefined, ...shared }
}

export const historyRoutes = [
  route({
    method: 'get',
    path: '/history',
    summary: 'List and search jobs, workflow runs and sweeps, newest first',
    description: 'A run or a sweep is one line. `q` looks in labels, tags, names, typed inputs and errors.',
    query: historyQuery,
    reply: historySchema,
    async handle({ engine, query, caller, user }) {
      const { hits, total } = await engine.library.search(
        {
          ...query,
          ...(await scopeOf(engine, query, user)),
          among: query.nested || query.parent_id ? 'result' : 'line',
          text: query.q,
          parentId: query.parent_id?.toLowerCase(),
        },
        caller,
      )
      return { lines: await historyLines(engine, hits), total }
    },
  }),
  route({
    method: 'get',
    path: '/files',
    summary: 'List and search the files that jobs made, newest first',
    description: '`q` looks in names, labels, tags and kinds.',
    query: filesQuery,
    reply: fileListSchema,
    async handle({ engine, query, caller, user }) {
      const { hits, total } = await engine.library.search(
        {
          ...query,
          ...(await scopeOf(engine, query, user)),
          among: 'file',
          text: query.q,
          parentId: query.job_id?.toLowerCase(),
        },
        caller,
      )
      return { files: await libraryFiles(engine, hits), total }
    },
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/thumbnails/{path}',
    summary: "A small picture of one of a job's files",
    description: '`path` is as in the list of files.',
    reply: 'image/*',
    async handle({ engine: { store }, params: { id, path } }) {
      const file = (await keptFilesOf(store.database, id)).get(path)
      if (!file) throw new Refusal('not_found', `Job ${id} has no file ${path}.`)
      const { content, type } = await thumbnailOf(store.blobs, file)
      // Still a download in a sandbox: an <img> shows it, but opening its address runs nothing.
      const reply = downloadReply(content, type === 'image/webp' ? 'thumbnail.webp' : 'thumbnail.svg')
      reply.headers.set('Content-Type', type)
      reply.headers.set(
        'Content-Security-Policy',
        "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
      )
      reply.headers.set('Cache-Control', 'private, max-age=31536000, immutable')
      return reply
    },
  }),
]
