import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { withFilesNamed } from '../../engine/packages/rename'
import { planShare, share } from '../../engine/packages/share'
import { withCopy } from '../../engine/packages/source-copy'
import type { Limits } from '../../model/limits'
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
async function withFiles<T>(
  engine: Engine,
  pkg: string,
  user: string,
  use: (folder: string, limits: Limits) => Promise<T>,
): Promise<T> {
  const { limits } = engine.settings
  const { version, live } = await engine.registry.find(pkg, user)
  if (!version && live) return use(live.folder, limits)
  const found = await engine.registry.findVersion(pkg, user)
  const { name, writtenName } = found.definition
  if (writtenName === undefined) return use(await engine.code.folderOf(found.checksum), limits)
  return withFilesNamed(engine, found, name, (folder) => use(folder, limits))
}

export const shareRoutes = [
  route({
    method: 'get',
    path: '/packages/{pkg}/zip',
    summary: 'A version as a zip to pass on, without secrets and lasting data',
    reply: 'application/octet-stream',
    async handle({ engine, params, user }) {
      const { zip, filename } = await withFiles(engine, params.pkg, user, share)
      return downloadReply(zip, filename)
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/share-plan',
    summary: "What a version's zip is called, and what it leaves out",
    reply: sharePlanSchema,
    handle: async ({ engine, params, user }) => withFiles(engine, params.pkg, user, planShare),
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
