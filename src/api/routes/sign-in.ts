import { z } from 'zod'
import { type Accounts, signInNeeded } from '../../engine/accounts/accounts'
import { findLink, followLink } from '../../engine/accounts/links'
import { changePassword, type SignedIn, signIn, signOut } from '../../engine/accounts/sessions'
import { localPath } from '../../model/local-path'
import { Refusal } from '../../model/refusal'
import { jsonReply } from '../replies'
import { route } from '../route'
import { meSchema, password, typedName } from '../schemas/accounts'
import { okSchema } from '../schemas/common'
import { originOf } from '../team/acting'
import { redirect } from '../team/redirect'
import { meView } from '../views/accounts'

const secret = z.string().max(200)

function withCookie(body: unknown, cookie: string): Response {
  const reply = jsonReply(body)
  reply.headers.set('Set-Cookie', cookie)
  reply.headers.set('Cache-Control', 'no-store')
  return reply
}

async function signedInReply(accounts: Accounts, { caller, cookie }: SignedIn): Promise<Response> {
  return withCookie(await meView(accounts, caller), cookie)
}

export const signInRoutes = [
  route({
    method: 'get',
    path: '/auth/me',
    summary: 'Who is calling',
    reply: meSchema,
    handle: ({ engine, caller }) => meView(engine.accounts, caller),
  }),
  route({
    method: 'post',
    path: '/auth/sign-in',
    summary: 'Sign a browser in with a password',
    body: z.object({ username: typedName, password }),
    reply: meSchema,
    handle: async ({ engine: { accounts }, body, context }) =>
      signedInReply(accounts, await signIn(accounts, context.req.raw, body.username, body.password)),
  }),
  route({
    method: 'post',
    path: '/auth/sign-out',
    summary: "End the browser's session",
    reply: okSchema,
    handle: async ({ engine, context }) =>
      withCookie({ ok: true }, await signOut(engine.accounts, context.req.raw)),
  }),
  route({
    method: 'post',
    path: '/auth/password',
    summary: 'Change your password, and end your other sessions',
    body: z.object({ current_password: password, new_password: password }),
    reply: okSchema,
    async handle({ engine, caller, body, context }) {
      await changePassword(engine.accounts, context.req.raw, caller, body)
      return { ok: true as const }
    },
  }),
  route({
    method: 'post',
    path: '/auth/link',
    summary: 'Whose password a one-time link sets',
    description: 'The name is null for the link that makes the first administrator.',
    body: z.object({ secret }),
    reply: z.object({ username: z.string().nullable() }),
    handle: async ({ engine, body }) => ({
      username: (await findLink(engine.accounts, body.secret)).user_name,
    }),
  }),
  route({
    method: 'post',
    path: '/auth/welcome',
    summary: 'Use a one-time link: set the password, and sign in',
    body: z.object({ secret, username: typedName.optional(), password }),
    reply: meSchema,
    handle: async ({ engine: { accounts }, body, context }) =>
      signedInReply(accounts, await followLink(accounts, context.req.raw, body)),
  }),
  route({
    method: 'post',
    path: '/auth/oidc/start',
    summary: 'Begin a sign-in at the OpenID provider',
    description: 'With `connect`, the identity is added to the account that this browser is signed in to.',
    body: z.object({ next: z.string().max(2000).optional(), connect: z.boolean().optional() }),
    reply: z.object({ url: z.string() }),
    async handle(call) {
      const { accounts } = call.engine
      const request = call.context.req.raw
      const connect = call.body.connect ? (await accounts.sessionOf(request))?.user_name : null
      if (connect === undefined) throw signInNeeded()
      const { beginOidc } = await import('../../engine/accounts/oidc')
      const { url, cookie } = await beginOidc(accounts, request, originOf(call), {
        next: localPath(call.body.next),
        connect,
      })
      return withCookie({ url }, cookie)
    },
  }),
  route({
    method: 'get',
    path: '/auth/oidc/callback',
    summary: 'Where the OpenID provider sends the browser back to',
    description: 'It redirects to the dashboard, which shows a failure too.',
    status: 302,
    reply: [],
    async handle(call) {
      const { accounts } = call.engine
      accounts.requireTeam()
      const { finishOidc } = await import('../../engine/accounts/oidc')
      try {
        const { next, cookies } = await finishOidc(accounts, call.context.req.raw, originOf(call))
        return redirect(localPath(next), cookies)
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        return redirect(`/sign-in?${new URLSearchParams({ error: error.message })}`)
      }
    },
  }),
]
