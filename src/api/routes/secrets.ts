import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import type { Found } from '../../engine/packages/registry'
import { route } from '../route'
import { flag } from '../schemas/common'
import { packageSettingsSchema, type SecretList, secretListSchema } from '../schemas/secrets'

async function listSecrets({ states }: Engine, { record, version, live }: Found): Promise<SecretList> {
  const set = await states.secretKeys(record.id, live?.folder)
  const declared = version?.definition.secrets ?? []
  const others = set.filter((key) => !declared.some((spec) => spec.key === key))
  const secrets = [
    ...declared.map((spec) => ({ ...spec, is_declared: true, is_set: set.includes(spec.key) })),
    ...others.map((key) => ({ key, description: '', required: false, is_declared: false, is_set: true })),
  ]
  return { secrets, total: secrets.length }
}

async function changeSecret(
  engine: Engine,
  found: Found,
  key: string,
  value: string | null,
): Promise<SecretList> {
  await engine.states.setSecret(found.record.id, found.live?.folder, key, value)
  // A folder may have failed its checks for want of it.
  const state = found.live?.version && (await engine.store.versions.stateOf(found.live.version.id))
  if (found.live && !state?.isQualified) engine.live.reload(found.record.id)
  await engine.watchers.changed(found.record.id)
  return listSecrets(engine, found)
}

export const secretRoutes = [
  route({
    method: 'get',
    path: '/packages/{pkg}/secrets',
    summary: 'Which secrets are set; never their values',
    reply: secretListSchema,
    handle: async ({ engine, params, user }) =>
      listSecrets(engine, await engine.registry.findEvenUndeployed(params.pkg, user)),
  }),
  route({
    method: 'put',
    path: '/packages/{pkg}/secrets/{key}',
    summary: 'Set a secret, for the jobs that start from now on',
    query: z.object({
      create: flag.describe('The package is not deployed yet, and needs the secret to pass its checks.'),
    }),
    body: z.object({ value: z.string().min(1) }),
    reply: secretListSchema,
    async handle({ engine, params, query, body, user }) {
      const found = await engine.registry.findEvenUndeployed(params.pkg, user, query.create)
      return changeSecret(engine, found, params.key, body.value)
    },
  }),
  route({
    method: 'delete',
    path: '/packages/{pkg}/secrets/{key}',
    summary: 'Clear a secret',
    reply: secretListSchema,
    handle: async ({ engine, params, user }) =>
      changeSecret(engine, await engine.registry.findEvenUndeployed(params.pkg, user), params.key, null),
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/settings',
    summary: "A package's settings",
    reply: packageSettingsSchema,
    async handle({ engine, params, user }) {
      const { record } = await engine.registry.findEvenUndeployed(params.pkg, user)
      return { dependency_groups: (await engine.states.settingsOf(record.id)).dependencyGroups }
    },
  }),
  route({
    method: 'put',
    path: '/packages/{pkg}/settings',
    summary: "Change a package's settings",
    body: packageSettingsSchema,
    reply: packageSettingsSchema,
    async handle({ engine, params, body, user }) {
      const { record } = await engine.registry.findEvenUndeployed(params.pkg, user)
      await engine.states.changeSettings(record.id, { dependencyGroups: body.dependency_groups })
      return body
    },
  }),
]
