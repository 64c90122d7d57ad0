import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import type { Source } from '../../engine/packages/deployer'
import { receiveFile } from '../multipart'
import { route } from '../route'
import { flag, reportSchema } from '../schemas/common'
import { type DeployReply, deployReplySchema, gitSourceSchema } from '../schemas/packages'
import { deployReply } from '../views/packages'

const OUTCOMES =
  'A failed check or gate is 422, with the report in `detail.report`. Other content under a version that is not greater is 409.'

async function withZip<T>(engine: Engine, request: Request, use: (source: Source) => Promise<T>): Promise<T> {
  const path = join(engine.store.presence.scratch, `${crypto.randomUUID()}.zip`)
  try {
    const save = (content: AsyncIterable<Uint8Array>): Promise<void> => writeFile(path, content)
    const { filename } = await receiveFile(request, engine.settings.limits, 'archiveBytes', save)
    return await use({ kind: 'zip', path, filename })
  } finally {
    await rm(path, { force: true })
  }
}

function gitSource({ git_url, git_ref, git_token }: z.infer<typeof gitSourceSchema>): Source {
  return { kind: 'git', url: git_url, ref: git_ref || undefined, token: git_token || undefined }
}

async function deploy(
  { engine, user }: { engine: Engine; user: string },
  source: Source,
  { draft = false, pkg }: { draft?: boolean; pkg?: string } = {},
): Promise<DeployReply> {
  const expectedName = pkg === undefined ? undefined : (await engine.registry.find(pkg, user)).record.name
  const options = { owner: user, as: draft ? 'draft' : 'release', expectedName } as const
  return deployReply(engine, user, await engine.deployer.deploy(source, options))
}

export const deployRoutes = [
  route({
    method: 'post',
    path: '/packages/from-zip',
    summary: 'Deploy a zip',
    description: OUTCOMES,
    query: z.object({
      draft: flag.describe(
        'Store it only to be run by its `version_id`: no test cases, no version rule, not listed.',
      ),
    }),
    multipart: [],
    reply: deployReplySchema,
    handle: (call) =>
      withZip(call.engine, call.context.req.raw, (source) => deploy(call, source, call.query)),
  }),
  route({
    method: 'post',
    path: '/packages/from-git',
    summary: 'Deploy a git repository',
    description: OUTCOMES,
    body: gitSourceSchema,
    reply: deployReplySchema,
    handle: (call) => deploy(call, gitSource(call.body)),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/versions/from-zip',
    summary: 'Deploy a zip as a new version of this package',
    multipart: [],
    reply: deployReplySchema,
    handle: (call) =>
      withZip(call.engine, call.context.req.raw, (source) => deploy(call, source, call.params)),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/versions/from-git',
    summary: 'Deploy a git repository as a new version of this package',
    body: gitSourceSchema,
    reply: deployReplySchema,
    handle: (call) => deploy(call, gitSource(call.body), call.params),
  }),
  route({
    method: 'post',
    path: '/packages/validate',
    summary: 'Check a zip and run its test cases, storing nothing',
    multipart: [],
    reply: reportSchema,
    handle: ({ engine, context }) =>
      withZip(engine, context.req.raw, (source) => engine.deployer.validate(source)),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/validate',
    summary: 'Check a version again, and keep the new report',
    reply: reportSchema,
    async handle({ engine, params, user }) {
      const { version, live } = await engine.registry.find(params.pkg, user)
      if (!version && live) return engine.deployer.validate({ kind: 'folder', path: live.folder })
      return engine.deployer.revalidate(version ?? (await engine.registry.findVersion(params.pkg, user)))
    },
  }),
]
