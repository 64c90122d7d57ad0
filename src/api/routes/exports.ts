import { z } from 'zod'
import { findEnded } from '../../engine/calculations/calculation'
import type { Engine } from '../../engine/engine'
import { findExportFolder, sendTo, setExportFolder } from '../../engine/exports/export-folders'
import { type Exported, exportOutput, exportsOf } from '../../engine/exports/export-output'
import { exportZip, findExportable, zipName } from '../../engine/exports/export-zip'
import { resultsOf } from '../../model/access'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { deleteExportFolder, listExportFolders } from '../../store/keeping/export-folders'
import { selectForExport } from '../../store/keeping/export-selection'
import { downloadReply } from '../replies'
import { route } from '../route'
import { flag } from '../schemas/common'
import {
  exportFolderListSchema,
  exportFolderSchema,
  exportFormatSchema,
  exportListSchema,
  sentSchema,
} from '../schemas/keeping'

const filter = { tag: z.string().min(1).optional(), package: z.string().min(1).optional() }

interface Selection {
  ids?: string[]
  starred?: boolean
  tag?: string
  package?: string
}

/** Refuses before the stream starts, while it still can. */
async function zipOf(
  engine: Engine,
  caller: Caller,
  { ids = [], starred, tag, package: pkg }: Selection,
): Promise<Exported> {
  const hasFilter = Boolean(starred || tag || pkg)
  if (hasFilter === ids.length > 0)
    throw new Refusal('invalid', 'Say what to export: either ids, or any of starred, a tag and a package.')
  for (const id of ids) await findExportable(engine, id)
  const found = pkg ? await engine.registry.findEvenUndeployed(pkg, caller) : undefined
  if (found?.pinned)
    throw new Refusal('invalid', `Name the package as ${found.record.name}, with no version.`)
  const chosen = hasFilter
    ? await selectForExport(engine.store.database, {
        owner: resultsOf(caller),
        starred,
        tag,
        packageId: found?.record.id,
      })
    : [...new Set(ids)]
  if (chosen.length === 0)
    throw new Refusal('not_found', 'No job, workflow run or sweep that has ended meets this filter.')
  const isFlat = !hasFilter && chosen.length === 1
  return {
    filename: await zipName(engine, isFlat ? chosen[0] : undefined),
    content: exportZip(engine, chosen, isFlat),
  }
}

const download = ({ content, filename }: Exported): Response => downloadReply(content, filename)

const outputRoutes = (['/jobs', '/workflow-runs'] as const).flatMap((base) => [
  route({
    method: 'get',
    path: `${base}/{id}/exports`,
    summary: 'The outputs that can be exported, and as what',
    reply: exportListSchema,
    async handle({ engine, params }) {
      const exports = exportsOf(await findEnded(engine, params.id))
      return { outputs: [...exports].map(([name, formats]) => ({ name, formats })) }
    },
  }),
  route({
    method: 'get',
    path: `${base}/{id}/exports/{path}`,
    summary: 'Download one output',
    description: "`path` is the output's name; for a workflow run, `node.port`.",
    query: z.object({ format: exportFormatSchema.optional() }),
    reply: 'application/octet-stream',
    handle: async ({ engine, params, query }) =>
      download(
        await exportOutput(engine.store.blobs, await findEnded(engine, params.id), params.path, query),
      ),
  }),
])

export const exportRoutes = [
  ...outputRoutes,
  route({
    method: 'get',
    path: '/exports',
    summary: 'Download jobs and workflow runs as a zip',
    description: 'Each has inputs.json, outputs.json, report.md and artefacts/. All filters must hold.',
    query: z.object({
      ids: z.string().optional().describe('Separated by commas.'),
      starred: flag,
      ...filter,
    }),
    reply: 'application/octet-stream',
    handle: async ({ engine, query, caller }) =>
      download(await zipOf(engine, caller, { ...query, ids: query.ids?.split(',') })),
  }),
  route({
    method: 'get',
    path: '/export-folders',
    summary: 'List the export folders',
    reply: exportFolderListSchema,
    handle: async ({ engine, user }) => ({ folders: await listExportFolders(engine.store.database, user) }),
  }),
  route({
    method: 'put',
    path: '/export-folders/{name}',
    summary: "Name a folder on the server's disk to send exports to",
    body: z.strictObject({ path: z.string(), format: exportFormatSchema.nullable().default(null) }),
    reply: exportFolderSchema,
    handle: ({ engine, params, body, user }) => setExportFolder(engine, user, { ...body, name: params.name }),
  }),
  route({
    method: 'delete',
    path: '/export-folders/{name}',
    summary: 'Forget an export folder. Its files stay.',
    reply: exportFolderSchema,
    async handle({ engine, params, user }) {
      const folder = await findExportFolder(engine, user, params.name)
      await deleteExportFolder(engine.store.database, user, folder.name)
      return folder
    },
  }),
  route({
    method: 'post',
    path: '/export-folders/{name}/send',
    summary: 'Write one output, or a zip, into an export folder',
    description: "An output has the folder's format where that suits it. No file is replaced.",
    body: z.strictObject({
      ids: z.array(z.string()).optional(),
      starred: z.boolean().optional(),
      ...filter,
      output: z.string().optional(),
      format: exportFormatSchema.optional(),
    }),
    status: 201,
    reply: sentSchema,
    async handle({ engine, params, body: { output, format, ...selection }, caller, user }) {
      const folder = await findExportFolder(engine, user, params.name)
      if (output === undefined && !format)
        return { path: await sendTo(folder, await zipOf(engine, caller, selection)) }
      const [id, ...others] = selection.ids ?? []
      if (id === undefined || output === undefined || others.length > 0)
        throw new Refusal('invalid', 'To export an output, give one id and the name of the output.')
      const choice = { format, preferred: folder.format }
      return {
        path: await sendTo(
          folder,
          await exportOutput(engine.store.blobs, await findEnded(engine, id), output, choice),
        ),
      }
    },
  }),
]
