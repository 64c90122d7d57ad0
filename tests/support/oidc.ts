import { generateKeyPairSync } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import Provider from 'oidc-provider'

const CLIENT = { client_id: 'toolcrib', client_secret: 'a secret: with + signs' }

/** A real OpenID provider on loopback. `people` holds the claims of each subject, and its page asks for one. */
export async function startProvider(people: Record<string, object>) {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  // Another site than the server's 127.0.0.1, as a real provider is.
  const issuer = `http://localhost:${(server.address() as AddressInfo).port}`
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })

  /** The provider must know where to send browsers back to, which is known once the server has a port. */
  function register(url: string) {
    const provider = new Provider(issuer, {
      clients: [{ ...CLIENT, redirect_uris: [`${url}/api/auth/oidc/callback`] }],
      jwks: { keys: [key] },
      cookies: { keys: ['for tests'] },
      claims: { email: ['email', 'email_verified'], profile: ['preferred_username'] },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
    })
    const answer = provider.callback()
    server.on('request', async (request, response) => {
      const { pathname, searchParams } = new URL(request.url ?? '', issuer)
      if (pathname === '/favicon.ico') return response.end()
      if (!pathname.startsWith('/interaction/')) return answer(request, response)
      const accountId = searchParams.get('subject')
      if (accountId === null) {
        response.setHeader('Content-Type', 'text/html')
        return response.end(
          '<form><input name="subject" aria-label="Subject"><button>Continue</button></form>',
        )
      }
      if (!people[accountId])
        return provider.interactionFinished(request, response, { error: 'access_denied' })
      const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id })
      grant.addOIDCScope('openid profile email')
      return provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      })
    })
  }

  const env = {
    TOOLCRIB_OIDC_ISSUER: issuer,
    TOOLCRIB_OIDC_CLIENT_ID: CLIENT.client_id,
    TOOLCRIB_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    TOOLCRIB_OIDC_LABEL: 'Works ID',
  }
  return { env, register, stop: () => void server.close().closeAllConnections() }
}
