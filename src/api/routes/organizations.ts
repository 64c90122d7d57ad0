import { z } from 'zod'
import { personOf } from '../../engine/accounts/accounts'
import {
  createOrganization,
  deleteOrganization,
  findOrganization,
  setMember,
} from '../../engine/accounts/organizations'
import { route } from '../route'
import { organizationListSchema, organizationSchema, role, typedName } from '../schemas/accounts'
import { okSchema, pageQuery, toWindow } from '../schemas/common'
import { acting } from '../team/acting'
import { organizationView } from '../views/accounts'

export const organizationRoutes = [
  route({
    method: 'get',
    path: '/organizations',
    summary: 'List your organisations',
    description: 'An administrator sees all of them.',
    query: pageQuery,
    reply: organizationListSchema,
    async handle(call) {
      const member = call.caller.isAdmin ? undefined : personOf(call.caller)
      const { rows, total } = await call.engine.accounts.stores.organizations.list(
        member,
        toWindow(call.query),
      )
      return {
        organizations: await Promise.all(rows.map((row) => organizationView(acting(call), row))),
        total,
      }
    },
  }),
  route({
    method: 'post',
    path: '/organizations',
    summary: 'Make an organisation, with you as its admin',
    body: z.object({ slug: typedName, display_name: z.string().trim().max(200).nullish() }),
    status: 201,
    reply: organizationSchema,
    async handle(call) {
      const who = acting(call)
      return organizationView(who, await createOrganization(who, call.body.slug, call.body.display_name))
    },
  }),
  route({
    method: 'get',
    path: '/organizations/{slug}',
    summary: 'An organisation and its members',
    reply: organizationSchema,
    handle: async (call) =>
      organizationView(acting(call), await findOrganization(acting(call), call.params.slug)),
  }),
  route({
    method: 'delete',
    path: '/organizations/{slug}',
    summary: 'Delete an organisation that owns nothing',
    reply: okSchema,
    async handle(call) {
      await deleteOrganization(acting(call), call.params.slug)
      return { ok: true as const }
    },
  }),
  route({
    method: 'patch',
    path: '/organizations/{slug}/members/{user_id}',
    summary: "Add a member, or change a member's role",
    description: "A user's id is their name.",
    body: z.object({ role }),
    reply: organizationSchema,
    async handle(call) {
      const { slug, user_id } = call.params
      return organizationView(acting(call), await setMember(acting(call), slug, user_id, call.body.role))
    },
  }),
  route({
    method: 'delete',
    path: '/organizations/{slug}/members/{user_id}',
    summary: 'Remove a member, or leave',
    reply: okSchema,
    async handle(call) {
      await setMember(acting(call), call.params.slug, call.params.user_id, null)
      return { ok: true as const }
    },
  }),
]
