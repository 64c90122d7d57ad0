import { ApiClient } from '../../src/client/api-client'
import { Accounts } from '../../src/engine/accounts/accounts'
import { hashPassword } from '../../src/engine/accounts/passwords'
import { withStore } from '../../src/engine/accounts/team-home'
import { ensureLocalUser } from '../../src/engine/accounts/users'
import { readSettings } from '../../src/engine/settings'
import type { AccountStores } from '../../src/store/accounts/stores'
import { temporaryFolder } from './folders'
import { startTestServer, type TestServer, type TestServerOptions } from './server'
import { databaseVariablesFor } from './test-database'

export const PASSWORD = 'four plain words here'

export interface TeamUser {
  name: string
  token: string
  /** Sends the token. */
  api: ApiClient
  /** For `runCli`, beside the home. */
  env: { TOOLCRIB_TOKEN: string }
}

export interface TeamServer<Name extends string = string> extends TestServer {
  /** `admin` is the administrator. All have the password `PASSWORD`. `api`, beside this, is a stranger's. */
  users: Record<Name | 'admin', TeamUser>
  /** Opens the server's database, for example to backdate a row. */
  withAccounts<T>(use: (stores: AccountStores) => Promise<T>): Promise<T>
}

export function clientWith(url: string, headers: Record<string, string>): ApiClient {
  return new ApiClient((path, init) =>
    fetch(url + path, { ...init, headers: { ...headers, ...init.headers } }),
  )
}

/**
 * The real `toolcrib serve --team`, with users who are written straight into its database.
 * @example const { users } = await startTeamServer(['alice', 'bob']); await users.alice.api.get('/auth/me')
 */
export async function startTeamServer<Name extends string>(
  names: Name[],
  options: TestServerOptions = {},
): Promise<TeamServer<Name>> {
  const { home = temporaryFolder(), args = [], env } = options
  const settings = readSettings({
    ...process.env,
    ...databaseVariablesFor(home),
    ...env,
    TOOLCRIB_HOME: home,
  })
  const open = <T>(use: (accounts: Accounts) => Promise<T>) =>
    withStore(settings, (store) => use(new Accounts({ settings, store, onFault: console.error })))

  const passwordHash = await hashPassword(PASSWORD, 'password')
  const tokens = await open(async (accounts) => {
    await ensureLocalUser(accounts)
    const made = new Map<string, string>()
    for (const name of ['admin', ...names]) {
      await accounts.stores.users.create(name, { isAdmin: name === 'admin', passwordHash })
      made.set(
        name,
        (await accounts.stores.credentials.issue({ kind: 'token', user: name, seconds: 86_400 })).secret,
      )
    }
    return made
  })
  const server = await startTestServer({ ...options, home, args: ['--team', ...args] })
  const users = [...tokens].map(([name, token]) => {
    const api = clientWith(server.url, { Authorization: `Bearer ${token}` })
    return [name, { name, token, api, env: { TOOLCRIB_TOKEN: token } }]
  })
  return {
    ...server,
    users: Object.fromEntries(users),
    withAccounts: (use) => open(({ stores }) => use(stores)),
  }
}

/** Signs in as a browser does, and gives the Cookie header of the session. */
export async function signInCookie(url: string, username: string, password = PASSWORD): Promise<string> {
  const reply = await clientWith(url, {}).send('POST', '/auth/sign-in', { body: { username, password } })
  return reply.headers.get('set-cookie')?.split(';')[0] as string
}
