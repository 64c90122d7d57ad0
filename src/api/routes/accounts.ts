import { z } from 'zod'
import { personOf } from '../../engine/accounts/accounts'
import { issueLink } from '../../engine/accounts/links'
import { foldName } from '../../engine/accounts/names'
import { issueToken, revokeToken, tokenFacts } from '../../engine/accounts/tokens'
import {
  addUser,
  changeUser,
  ensureLocalUser,
  requireAdministrator,
  resetUser,
} from '../../engine/accounts/users'
import { Refusal } from '../../model/refusal'
import { route } from '../route'
import {
  accountListSchema,
  accountSchema,
  auditOutcome,
  auditSchema,
  invitationSchema,
  newTokenSchema,
  password,
  tokenListSchema,
  tokenSchema,
  typedName,
} from '../schemas/accounts'
import { pageQuery, toWindow } from '../schemas/common'
import { acting, originOf } from '../team/acting'
import { accountView, accountViews } from '../views/accounts'

const email = z.email().max(254).nullable().optional()
const filterText = z
  .string()
  .max(200)
  .regex(/^[ -~]*$/, 'Expected plain letters, digits and signs')
  .optional()

export const accountRoutes = [
  route({
    method: 'get',
    path: '/users',
    summary: 'List users',
    query: pageQuery,
    reply: accountListSchema,
    async handle({ engine: { accounts }, caller, query }) {
      requireAdministrator(caller)
      await ensureLocalUser(accounts)
      const { rows, total } = await accounts.stores.users.list(toWindow(query))
      return { users: await accountViews(accounts, rows), total }
    },
  }),
  route({
    method: 'post',
    path: '/users',
    summary: 'Add a user',
    description: 'With no password, the reply has a link with which the user chooses one.',
    body: z.object({
      username: typedName,
      email,
      is_admin: z.boolean().optional(),
      password: password.optional(),
    }),
    status: 201,
    reply: invitationSchema,
    async handle(call) {
      const { accounts } = call.engine
      const { username, is_admin, ...others } = call.body
      const user = await addUser(acting(call), { ...others, name: username, isAdmin: is_admin })
      const link = user.passwordHash ? null : await issueLink(accounts, originOf(call), user.name)
      return { ...(await accountView(accounts, user)), password_link: link }
    },
  }),
  route({
    method: 'patch',
    path: '/users/{user_id}',
    summary: 'Disable, enable, promote or demote a user',
    body: z.strictObject({ email, is_admin: z.boolean().optional(), is_disabled: z.boolean().optional() }),
    reply: accountSchema,
    async handle(call) {
      const { email, is_admin: isAdmin, is_disabled: isDisabled } = call.body
      const user = await changeUser(acting(call), call.params.user_id, { email, isAdmin, isDisabled })
      return accountView(call.engine.accounts, user)
    },
  }),
  route({
    method: 'post',
    path: '/users/{user_id}/reset',
    summary: "End a user's password, sessions, tokens and OpenID connection",
    description: 'The reply has a link with which the user chooses a new password.',
    reply: invitationSchema,
    async handle(call) {
      const { accounts } = call.engine
      const user = await resetUser(acting(call), call.params.user_id)
      return {
        ...(await accountView(accounts, user)),
        password_link: await issueLink(accounts, originOf(call), user.name),
      }
    },
  }),
  route({
    method: 'get',
    path: '/tokens',
    summary: 'List your API tokens',
    description: "An administrator may ask for another user's.",
    query: pageQuery.extend({ user: typedName.optional() }),
    reply: tokenListSchema,
    async handle({ engine, caller, query }) {
      const user = foldName(query.user ?? personOf(caller)) ?? ''
      if (user !== caller.user) requireAdministrator(caller)
      const { rows, total } = await engine.accounts.stores.credentials.tokens(user, toWindow(query))
      return { tokens: rows.map(tokenFacts), total }
    },
  }),
  route({
    method: 'post',
    path: '/tokens',
    summary: 'Make an API token',
    description: 'Only in a browser: a token that could make another would never expire.',
    body: z.object({ label: z.string().trim().max(100).optional(), days: z.int().min(1).optional() }),
    status: 201,
    reply: newTokenSchema,
    async handle(call) {
      const { accounts } = call.engine
      accounts.requireTeam()
      const user = personOf(call.caller)
      if ((await accounts.sessionOf(call.context.req.raw))?.user_name !== user) {
        throw new Refusal('forbidden', "A token cannot make another. Use the dashboard's Account page.")
      }
      const { secret, credential } = await issueToken(acting(call), user, call.body)
      return { ...tokenFacts(credential), token: secret }
    },
  }),
  route({
    method: 'delete',
    path: '/tokens/{id}',
    summary: 'Revoke an API token',
    reply: tokenSchema,
    handle: async (call) => tokenFacts(await revokeToken(acting(call), call.params.id)),
  }),
  route({
    method: 'get',
    path: '/audit',
    summary: 'The audit log, newest first',
    description: '`action` matches the start of an action.',
    query: pageQuery.extend({ actor: filterText, action: filterText, outcome: auditOutcome.optional() }),
    reply: auditSchema,
    async handle({ engine, caller, query }) {
      requireAdministrator(caller)
      const filter = { ...query, actor: query.actor?.trim().toLowerCase() }
      const { rows, total } = await engine.accounts.stores.audit.list(filter, toWindow(query))
      return { entries: rows, total }
    },
  }),
]
