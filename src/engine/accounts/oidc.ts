import * as openid from 'openid-client'
import { z } from 'zod'
import { STRANGER } from '../../model/caller'
import { messageOf, Refusal } from '../../model/refusal'
import type { Accounts } from './accounts'
import { type Identity, userOf } from './oidc-users'
import { startSession } from './sessions'
import type { OidcSettings } from './team-settings'

const CALLBACK_PATH = '/api/auth/oidc/callback'
const FLOW_SECONDS = 900

/** Kept in a cookie, so that any server can finish what another began, and only in the same browser. */
const flowSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  next: z.string(),
  /** The user who asked to connect their account. */
  connect: z.string().nullable(),
})

export type Flow = z.infer<typeof flowSchema>

const discovered = new WeakMap<OidcSettings, openid.Configuration>()

function settingsOf(accounts: Accounts): OidcSettings {
  const { oidc } = accounts.requireTeam()
  if (oidc) return oidc
  throw new Refusal('conflict', 'This server has no OpenID provider. TOOLCRIB_OIDC_ISSUER names one.')
}

/** Asked at the first sign-in, so that a provider which is down does not keep the server from starting. */
async function discover(oidc: OidcSettings): Promise<openid.Configuration> {
  const known = discovered.get(oidc)
  if (known) return known
  const { issuer, clientId, clientSecret } = oidc
  // The settings allow plain HTTP only on this machine.
  const execute = [
    openid.enableNonRepudiationChecks,
    ...(issuer.startsWith('http:') ? [openid.allowInsecureRequests] : []),
  ]
  const authenticate: openid.ClientAuth = (server, ...rest) => {
    if (!clientSecret) return openid.None()(server, ...rest)
    const takesBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true
    return (takesBasic ? openid.ClientSecretBasic : openid.ClientSecretPost)(clientSecret)(server, ...rest)
  }
  try {
    const configuration = await openid.discovery(new URL(issuer), clientId, {}, authenticate, {
      execute,
      timeout: 10,
    })
    return discovered.getOrInsert(oidc, configuration)
  } catch (cause) {
    const message = `The provider at ${issuer} cannot be used (${messageOf(cause)}). Try again, or have TOOLCRIB_OIDC_ISSUER checked.`
    throw new Refusal('unavailable', message, { cause })
  }
}

/** Where to send the browser, and the cookie to send it with. */
export async function beginOidc(
  accounts: Accounts,
  request: Request,
  origin: string,
  wish: Pick<Flow, 'next' | 'connect'>,
): Promise<{ url: string; cookie: string }> {
  const configuration = await discover(settingsOf(accounts))
  const flow = {
    ...wish,
    state: openid.randomState(),
    nonce: openid.randomNonce(),
    verifier: openid.randomPKCECodeVerifier(),
  }
  const url = openid.buildAuthorizationUrl(configuration, {
    redirect_uri: origin + CALLBACK_PATH,
    scope: 'openid profile email',
    state: flow.state,
    nonce: flow.nonce,
    code_challenge: await openid.calculatePKCECodeChallenge(flow.verifier),
    code_challenge_method: 'S256',
  })
  const value = Buffer.from(JSON.stringify(flow)).toString('base64url')
  return { url: url.href, cookie: accounts.cookies.write(request, 'oidc', value, FLOW_SECONDS) }
}

/** Gives where to go on to, and the cookies to set. */
export async function finishOidc(
  accounts: Accounts,
  request: Request,
  origin: string,
): Promise<{ next: string; cookies: string[] }> {
  const oidc = settingsOf(accounts)
  const flow = readFlow(accounts.cookies.read(request, 'oidc'))
  // A failure here is not recorded: anyone can cause any number of them.
  const identity = await verify(oidc, flow, new URL(origin + CALLBACK_PATH + new URL(request.url).search))
  const user = await userOf(accounts, request, oidc, identity, flow.connect).catch(async (error: unknown) => {
    const details = { by: 'oidc', subject: JSON.parse(identity.subject), reason: messageOf(error) }
    await accounts.audit(STRANGER, { action: 'sign-in', outcome: 'refused', details, request })
    throw error
  })
  const { cookie } = await startSession(accounts, request, user, 'oidc')
  return { next: flow.next, cookies: [cookie, accounts.cookies.write(request, 'oidc', '', 0)] }
}

function readFlow(cookie: string | null): Flow {
  try {
    return flowSchema.parse(JSON.parse(Buffer.from(cookie ?? '', 'base64url').toString()))
  } catch (cause) {
    throw new Refusal('invalid', 'This sign-in took too long, or began in another browser. Try again.', {
      cause,
    })
  }
}

async function verify(oidc: OidcSettings, flow: Flow, callback: URL): Promise<Identity> {
  const configuration = await discover(oidc)
  try {
    const checks = { pkceCodeVerifier: flow.verifier, expectedState: flow.state, expectedNonce: flow.nonce }
    const tokens = await openid.authorizationCodeGrant(configuration, callback, checks)
    const signed = tokens.claims() as openid.IDToken
    // Many providers put the profile only there.
    const hasProfile = signed.email !== undefined || !configuration.serverMetadata().userinfo_endpoint
    const profile = hasProfile
      ? {}
      : await openid.fetchUserInfo(configuration, tokens.access_token, signed.sub)
    const { preferred_username, email, email_verified }: Record<string, unknown> = { ...profile, ...signed }
    const names = [preferred_username, email, signed.sub]
    return {
      subject: JSON.stringify([signed.iss, signed.sub]),
      calledBy: names.find((name): name is string => typeof name === 'string' && name !== '') ?? '',
      verifiedEmail: email_verified === true && typeof email === 'string' ? email : null,
    }
  } catch (cause) {
    const reason = (cause as { error?: string }).error ?? messageOf(cause)
    throw new Refusal(
      'forbidden',
      `${oidc.label} did not sign you in (${reason}). Try again, or ask an administrator.`,
      { cause },
    )
  }
}
