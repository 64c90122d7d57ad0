import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import type { Asker } from '../../engine/packages/examine'
import type { Source } from '../../engine/packages/source-copy'
import { ALL_HOST_REACHES } from '../../model/host-reach'
import { gitSource, workOnPackage, workOnZip } from '../received-package'
import { route } from '../route'
import { flag, ownerField } from '../schemas/common'
import { type DeployReply, deployReplySchema, gitSourceSchema, permissionsSchema } from '../schemas/packages'
import { deployReply } from '../views/packages'

const OUTCOMES =
  'A failed check or gate is 422, with the report in `detail.report`. Other content under a version that is not greater is 409.'

interface Choices {
  draft?: boolean
  pkg?: string
  owner?: string
  on_clash?: string
  new_id?: string
}

async function deploy(
  engine: Engine,
  source: Source,
  asker: Asker,
  { draft = false, pkg, owner = asker.owner, on_clash, new_id }: Choices,
): Promise<DeployReply> {
  const existing = pkg === undefined ? undefined : (await engine.registry.find(pkg, asker.owner)).record
  const options = {
    ...asker,
    as: draft ? 'draft' : 'release',
    owner: existing?.owner ?? owner,
    by: asker.owner,
    expectedName: existing?.name,
    newName: new_id,
    refusesClash: on_clash === 'abort',
  } as const
  return deployReply(engine, asker.owner, await engine.deployer.deploy(source, options))
}

export const deployRoutes = [
  route({
    method: 'get',
    path: '/permissions',
    summary: 'For whom the caller may deploy, and what',
    reply: permissionsSchema,
    handle: ({ engine: { access }, caller, user }) => ({
      owners: [user, ...caller.organizations.keys()],
      may_deploy: ALL_HOST_REACHES.filter((reach) => access.mayReach(caller, reach)),
    }),
  }),
  route({
    method: 'post',
    path: '/packages/from-zip',
    summary: 'Deploy a zip',
    description: OUTCOMES,
    query: z.object({
      draft: flag.describe(
        'Store it only to be run by its `version_id`: no test cases, no version rule, not listed.',
      ),
      on_clash: z
        .enum(['overwrite', 'abort'])
        .default('overwrite')
        .describe(
          'When a package has its name: make it a new version of that, or answer 409 with `detail.clash`.',
        ),
      new_id: z.string().optional().describe('Rename it first.'),
      owner: ownerField,
    }),
    multipart: [],
    reply: deployReplySchema,
    handle: (call) => workOnZip(call, (source, asker) => deploy(call.engine, source, asker, call.query)),
  }),
  route({
    method: 'post',
    path: '/packages/from-git',
    summary: 'Deploy a git repository',
    description: OUTCOMES,
    query: z.object({ owner: ownerField }),
    body: gitSourceSchema,
    reply: deployReplySchema,
    handle(call) {
      const source = gitSource(call)
      return workOnPackage(call, (asker) => deploy(call.engine, source, asker, call.query))
    },
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/versions/from-zip',
    summary: 'Deploy a zip as a new version of this package',
    multipart: [],
    reply: deployReplySchema,
    handle: (call) => workOnZip(call, (source, asker) => deploy(call.engine, source, asker, call.params)),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/versions/from-git',
    summary: 'Deploy a git repository as a new version of this package',
    body: gitSourceSchema,
    reply: deployReplySchema,
    handle(call) {
      const source = gitSource(call)
      return workOnPackage(call, (asker) => deploy(call.engine, source, asker, call.params))
    },
  }),
]
