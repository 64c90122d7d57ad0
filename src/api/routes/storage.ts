import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { diskUse } from '../../engine/keeping/disk-use'
import { planPrune, prune } from '../../engine/keeping/prune'
import { Refusal } from '../../model/refusal'
import { now } from '../../store/schema'
import { downloadReply } from '../replies'
import { route } from '../route'
import { flag } from '../schemas/common'
import { diskUseSchema, pruneSchema, restoredSchema, restorePlanSchema } from '../schemas/keeping'

const DAY_MS = 86_400_000

const onlyPackage = z.string().min(1).optional().describe("Only this package's jobs, sweeps and drafts.")

async function packageIdOf(
  { registry }: Engine,
  name: string | undefined,
  user: string,
): Promise<string | undefined> {
  if (name === undefined) return undefined
  const { record, pinned } = await registry.findEvenUndeployed(name, user)
  if (pinned)
    throw new Refusal('invalid', `Pruning takes a whole package. Name it as ${record.name}, with no version.`)
  return record.id
}

// Loaded when asked for, as every command starts this API.
const restores = () => import('../../engine/keeping/restore')

export const storageRoutes = [
  route({
    method: 'get',
    path: '/storage',
    summary: 'Disk use in bytes, by kind and by package',
    reply: diskUseSchema,
    handle: ({ engine }) => diskUse(engine),
  }),
  route({
    method: 'get',
    path: '/storage/prune',
    summary: 'What pruning would delete',
    query: z.object({
      older_than_days: z
        .string()
        .regex(/^\d{1,5}(\.\d+)?$/, 'Expected a number of days')
        .default('30'),
      package: onlyPackage,
    }),
    reply: pruneSchema,
    async handle({ engine, query, user }) {
      const before = new Date(Date.now() - Number(query.older_than_days) * DAY_MS).toISOString()
      const packageId = await packageIdOf(engine, query.package, user)
      return { dry_run: true, before, ...(await planPrune(engine, { before, packageId })) }
    },
  }),
  route({
    method: 'post',
    path: '/storage/prune',
    summary: 'Delete old work for good',
    description: 'Starred, labelled, tagged, tracked and unfinished work stays, with all that it used.',
    body: z.strictObject({
      before: z.iso.datetime({ offset: true }).describe('What ended before this goes. The dry run gives it.'),
      package: onlyPackage,
    }),
    reply: pruneSchema,
    async handle({ engine, body, user }) {
      const before = new Date(Math.min(Date.parse(body.before), Date.now())).toISOString()
      const packageId = await packageIdOf(engine, body.package, user)
      return { dry_run: false, before, ...(await prune(engine, { before, packageId })) }
    },
  }),
  route({
    method: 'get',
    path: '/backup',
    summary: 'The whole home as a .tar.gz',
    query: z.object({
      secrets: flag.describe("Include packages' secrets and apps' variables, unencrypted."),
    }),
    reply: 'application/octet-stream',
    async handle({ engine, query }) {
      const { backUp } = await import('../../engine/keeping/backup')
      return downloadReply(await backUp(engine, query.secrets), `toolcrib-${now().slice(0, 10)}.tar.gz`)
    },
  }),
  route({
    method: 'post',
    path: '/restores',
    summary: 'Check a backup, and tell what restoring it would do',
    description: 'The body is the backup file itself. Nothing changes until it is applied.',
    status: 201,
    reply: restorePlanSchema,
    async handle({ engine, context }) {
      const content = context.req.raw.body
      if (!content) throw new Refusal('invalid', 'No backup was sent. Send the file as the body.')
      const { header, lostPackages, ...staged } = await (await restores()).stageRestore(engine, content)
      const { created_at, toolcrib, secrets } = header
      return { ...staged, created_at, toolcrib, secrets, lost_packages: lostPackages }
    },
  }),
  route({
    method: 'post',
    path: '/restores/{id}/apply',
    summary: 'Replace the home with a checked backup',
    description: 'Running jobs and apps are stopped. Other requests wait until it is done.',
    reply: restoredSchema,
    handle: async ({ engine, params, caller, context }) => ({
      replaced: await (await restores()).applyRestore(engine, params.id, caller, context.req.raw),
    }),
  }),
  route({
    method: 'delete',
    path: '/restores/{id}',
    summary: 'Drop a checked backup without restoring it',
    reply: z.object({ id: z.string() }),
    async handle({ engine, params: { id } }) {
      const { discardRestore } = await restores()
      discardRestore(engine, id)
      return { id }
    },
  }),
]
