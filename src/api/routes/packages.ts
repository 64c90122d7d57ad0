import { z } from 'zod'
import { Refusal } from '../../model/refusal'
import { decodeText } from '../../model/text'
import { type Route, route } from '../route'
import { flag, pageQuery, reportSchema, toWindow, visibilitySchema } from '../schemas/common'
import {
  functionSchema,
  packageListSchema,
  packageSchema,
  readmeSchema,
  removalSchema,
  versionListSchema,
} from '../schemas/packages'
import { functionView, packageView, reportOf, versionView } from '../views/packages'

const README = /^readme(\.(md|markdown|txt|rst))?$/i

function archiveRoute(action: string, archived: 0 | 1, summary: string): Route {
  return route({
    method: 'post',
    path: `/packages/{pkg}/${action}`,
    summary,
    reply: packageSchema,
    async handle({ engine, params, caller }) {
      const found = await engine.registry.find(params.pkg, caller)
      return packageView(engine, await engine.registry.change(found, { is_archived: archived }), caller)
    },
  })
}

function yankRoute(action: string, yanked: boolean, summary: string): Route {
  return route({
    method: 'post',
    path: `/packages/{pkg}/${action}`,
    summary,
    reply: packageSchema,
    async handle({ engine, params, caller }) {
      const found = await engine.registry.find(params.pkg, caller)
      return packageView(engine, await engine.registry.setYanked(found, yanked), caller)
    },
  })
}

export const packageRoutes = [
  route({
    method: 'get',
    path: '/packages',
    summary: 'List packages, by name',
    query: pageQuery.extend({
      include_archived: flag,
      include_yanked: flag,
      search: z.string().max(200).optional(),
    }),
    reply: packageListSchema,
    async handle({ engine, query, caller }) {
      const { packages, total } = await engine.registry.list({
        caller,
        ...toWindow(query),
        includeArchived: query.include_archived,
        includeYanked: query.include_yanked,
        search: query.search,
      })
      return {
        packages: await Promise.all(packages.map((found) => packageView(engine, found, caller))),
        total,
      }
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}',
    summary: 'A package',
    description:
      '`pkg` is a package id, a name or `owner/name`, a version id or `name@version`. With no version, it means the newest version that is not yanked.',
    reply: packageSchema,
    handle: async ({ engine, params, caller }) =>
      packageView(engine, await engine.registry.find(params.pkg, caller), caller),
  }),
  route({
    method: 'delete',
    path: '/packages/{pkg}',
    summary: 'Remove a package, with all its versions and jobs',
    reply: removalSchema,
    async handle({ engine, params, caller }) {
      const found = await engine.registry.findEvenUndeployed(params.pkg, caller)
      const { releases, jobs } = await engine.registry.remove(found, caller)
      return { name: found.record.name, versions: releases, jobs }
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/versions',
    summary: "A package's versions, newest first",
    query: pageQuery,
    reply: versionListSchema,
    async handle({ engine, params, query, caller }) {
      const { record } = await engine.registry.find(params.pkg, caller)
      const releases = await engine.store.versions.releases(record.id)
      const { limit, offset } = toWindow(query)
      const page = await Promise.all(
        releases.slice(offset, offset + limit).map(({ id }) => engine.store.versions.get(id)),
      )
      const views = page.flatMap((version) => (version ? [versionView(engine, record, version)] : []))
      return { versions: await Promise.all(views), total: releases.length }
    },
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/report',
    summary: "A version's latest report",
    reply: reportSchema,
    handle: async ({ engine, params, caller }) =>
      reportOf(engine, await engine.registry.find(params.pkg, caller), caller),
  }),
  route({
    method: 'get',
    path: '/packages/{pkg}/readme',
    summary: "A version's README",
    reply: readmeSchema,
    async handle({ engine, params, caller }) {
      const { version } = await engine.registry.find(params.pkg, caller)
      const file = version && (await engine.code.readFile(version.checksum, README))
      return {
        markdown: file && decodeText(await file.slice(0, engine.settings.limits.manifestBytes).bytes()),
      }
    },
  }),
  archiveRoute('archive', 1, 'Hide a package from lists; it still runs'),
  archiveRoute('unarchive', 0, 'List an archived package again'),
  yankRoute('yank', true, 'Withdraw a version: it runs only when asked for by version'),
  yankRoute('unyank', false, 'Restore a yanked version; by name, the newest one'),
  route({
    method: 'patch',
    path: '/packages/{pkg}/visibility',
    summary: "Set a package's visibility",
    body: z.object({ visibility: visibilitySchema }),
    reply: packageSchema,
    async handle({ engine, params, body, caller }) {
      const found = await engine.registry.find(params.pkg, caller)
      const { owner, visibility } = found.record
      if (body.visibility === 'public' && visibility !== 'public') engine.access.checkPublishes(caller, owner)
      return packageView(engine, await engine.registry.change(found, body), caller)
    },
  }),
  route({
    method: 'get',
    path: '/function-versions/{id}',
    summary: 'One version of a function',
    reply: functionSchema,
    handle: async ({ engine, params }) => functionView(await engine.registry.functionById(params.id)),
  }),
  route({
    method: 'get',
    path: '/registry/lookup/package',
    summary: "A package's id by its name, or a version's id",
    query: z.object({ owner: z.string().optional(), name: z.string(), version: z.string().optional() }),
    reply: z.object({ package_id: z.string(), name: z.string() }),
    async handle({ engine, query: { owner, name, version }, caller }) {
      if (name.includes('@'))
        throw new Refusal('not_found', `No package is named "${name}". Pass the version apart.`)
      const whole = owner ? `${owner}/${name}` : name
      const found = await engine.registry.find(version ? `${whole}@${version}` : whole, caller)
      return {
        package_id: version && found.version ? found.version.id : found.record.id,
        name: found.record.name,
      }
    },
  }),
]
