import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { forkVersion, forkZip, planRename } from '../../engine/packages/rename'
import { type Source, withCopy } from '../../engine/packages/source-copy'
import { editPackage } from '../../formats/formats'
import { readJson } from '../../model/json'
import { Refusal } from '../../model/refusal'
import type { Report } from '../../model/report'
import { changedNothing } from '../access/audit'
import { workOnPackage, workOnZip } from '../received-package'
import { downloadReply } from '../replies'
import { parseOrRefuse } from '../request'
import { route } from '../route'
import { editedManifestSchema, manifestEditSchema, newNameSchema, renamingSchema } from '../schemas/authoring'
import { flag, reportSchema } from '../schemas/common'
import { deployReplySchema } from '../schemas/packages'
import { deployReply } from '../views/packages'

async function lint(engine: Engine, source: Source): Promise<Report> {
  const { lintPackage } = await import('../../formats/lint/lint')
  return withCopy(engine, source, (folder) => lintPackage(folder, engine.settings.limits))
}

export const authoringRoutes = [
  route({
    method: 'post',
    path: '/packages/{pkg}/rename',
    summary: 'Rename a package; it keeps its versions, history, secrets, data, schedules and workflows',
    query: z.object({ dry_run: flag.describe('Only say what would happen.') }),
    body: newNameSchema,
    reply: renamingSchema,
    async handle({ engine, params, query, body, user, context }) {
      const found = await engine.registry.findEvenUndeployed(params.pkg, user)
      const { carryOut, liveFolder, ...effects } = await planRename(engine, found, body.name)
      if (query.dry_run) changedNothing(context.req.raw)
      else await carryOut()
      const workflows = await engine.workflows.slugsUsing(found.record.id, user)
      return { from: found.record.name, to: body.name, ...effects, workflows, live_folder: liveFolder }
    },
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/fork',
    summary: 'Deploy a version again as a new package, without secrets, lasting data and history',
    body: newNameSchema,
    reply: deployReplySchema,
    async handle(call) {
      const { engine, params, body, user } = call
      const version = await engine.registry.findVersion(params.pkg, user)
      return workOnPackage(call, async (asker) =>
        deployReply(engine, asker.owner, await forkVersion(engine, version, body.name, asker)),
      )
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/fork',
    summary: "A version's files under another name, as a zip",
    query: newNameSchema,
    reply: 'application/octet-stream',
    async handle({ engine, params, query, user }) {
      const version = await engine.registry.findVersion(params.pkg, user)
      return downloadReply(await forkZip(engine, version, query.name), `${query.name}.zip`)
    },
  }),
  route({
    method: 'post',
    path: '/packages/lint',
    summary: 'Look for keys, unused dependencies and missing metadata in a zip, running and storing nothing',
    multipart: [],
    reply: reportSchema,
    handle: (call) => workOnZip(call, (source) => lint(call.engine, source)),
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/lint',
    summary: 'The same for a version',
    reply: reportSchema,
    async handle({ engine, params, user }) {
      const { checksum } = await engine.registry.findVersion(params.pkg, user)
      return lint(engine, { kind: 'folder', path: await engine.code.folderOf(checksum) })
    },
  }),
  route({
    method: 'post',
    path: '/packages/edit-manifest',
    summary: "A zip's manifest, renamed, migrated or with a citation, storing nothing",
    description:
      '`edit` is JSON: `{"kind": "rename", "name"}`, `{"kind": "migrate"}` or `{"kind": "cite", "citation": {"type", "reference", "commit", "checksum"}}`. Comments, layout and encoding stay.',
    multipart: ['edit'],
    reply: editedManifestSchema,
    handle: (call) =>
      workOnZip(call, async (source, _, fields) => {
        const { limits } = call.engine.settings
        const written = readJson(fields.get('edit') ?? 'null', limits)
        if (!written.ok) throw Refusal.ofProblems(written.problems)
        const edit = parseOrRefuse(manifestEditSchema, written.value, 'edit')
        const edited = await withCopy(call.engine, source, (folder) => editPackage(folder, edit, limits))
        return { ...edited, content: edited.content.toBase64() }
      }),
  }),
]
