import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { planShare, share } from '../../engine/packages/share'
import { withCopy } from '../../engine/packages/source-copy'
import type { SharePlan } from '../../model/sharing'
import { workOnZip } from '../received-package'
import { downloadReply } from '../replies'
import { route } from '../route'

const sharePlanSchema: z.ZodType<SharePlan> = z
  .object({
    filename: z.string(),
    folder: z.string(),
    without_data: z.boolean(),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'SharePlan' })

/** The files of a version, or of a live folder that has none as it does not load. */
async function folderOf(engine: Engine, pkg: string, user: string): Promise<string> {
  const { version, live } = await engine.registry.find(pkg, user)
  if (!version && live) return live.folder
  return engine.code.folderOf((await engine.registry.findVersion(pkg, user)).checksum)
}

export const shareRoutes = [
  route({
    method: 'get',
    path: '/packages/{pkg}/zip',
    summary: 'A version as a zip to pass on, without secrets and lasting data',
    reply: 'application/octet-stream',
    async handle({ engine, params, user }) {
      const { zip, filename } = await share(await folderOf(engine, params.pkg, user), engine.settings.limits)
      return downloadReply(zip, filename)
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/share-plan',
    summary: "What a version's zip is called, and what it leaves out",
    reply: sharePlanSchema,
    handle: async ({ engine, params, user }) =>
      planShare(await folderOf(engine, params.pkg, user), engine.settings.limits),
  }),
  route({
    method: 'post',
    path: '/packages/share-plan',
    summary: 'The same for a package that is not deployed, storing nothing',
    multipart: [],
    reply: sharePlanSchema,
    handle: (call) =>
      workOnZip(call, (source) =>
        withCopy(call.engine, source, (folder) => planShare(folder, call.engine.settings.limits)),
      ),
  }),
]
