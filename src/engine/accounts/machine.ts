import { LOCAL_CALLER } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { readSettings } from '../settings'
import { Accounts } from './accounts'
import { readName } from './names'
import { isTeamHome, withStore } from './team-home'
import { readTeamSettings } from './team-settings'
import { issueToken, revokeToken, type TokenFacts, type TokenWish, tokenDays, tokenFacts } from './tokens'
import { type Acting, addUser, changeUser, ensureLocalUser, findUser } from './users'

// For commands on the server's own machine. Whoever can open the database has it all anyway, so they need
// no token, and no server.

export interface MachineToken extends TokenFacts {
  token: string
  is_admin: boolean
  is_new_user: boolean
  is_team_home: boolean
}

function asLocal<T>(work: (acting: Acting, isTeam: boolean) => Promise<T>): Promise<T> {
  const settings = { ...readSettings(), team: readTeamSettings({}) }
  return withStore(settings, async (store) => {
    const accounts = new Accounts({ settings, store, onFault: console.error })
    await ensureLocalUser(accounts)
    return work({ accounts, caller: LOCAL_CALLER }, await isTeamHome(store))
  })
}

/** Makes the user if need be. `admin` promotes; leaving it out demotes nobody. */
export function createMachineToken(
  wish: TokenWish & { user: string; admin?: boolean },
): Promise<MachineToken> {
  const name = readName(wish.user, '--user')
  return asLocal(async (acting, isTeam) => {
    const days = tokenDays(acting, wish)
    const known = await acting.accounts.stores.users.byName(name)
    if (known?.isDisabled) {
      throw new Refusal(
        'conflict',
        `${name} is disabled. An administrator can enable the account on the Users page.`,
      )
    }
    let user = known ?? (await addUser(acting, { name, isAdmin: wish.admin }))
    if (wish.admin && !user.isAdmin) user = await changeUser(acting, name, { isAdmin: true })
    const { secret, credential } = await issueToken(acting, name, { label: wish.label, days })
    return {
      token: secret,
      ...tokenFacts(credential),
      is_admin: user.isAdmin,
      is_new_user: !known,
      is_team_home: isTeam,
    }
  })
}

export function listMachineTokens(
  user: string | undefined,
): Promise<{ tokens: TokenFacts[]; total: number }> {
  return asLocal(async ({ accounts }) => {
    const name = user === undefined ? user : (await findUser(accounts, user)).name
    const { rows, total } = await accounts.stores.credentials.tokens(name, { limit: 2 ** 31 - 1, offset: 0 })
    return { tokens: rows.map(tokenFacts), total }
  })
}

export function revokeMachineToken(id: string): Promise<TokenFacts> {
  return asLocal(async (acting) => tokenFacts(await revokeToken(acting, id)))
}
