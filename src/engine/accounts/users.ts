import { type Caller, LOCAL_CALLER } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { User } from '../../store/accounts/users'
import { type Accounts, personOf } from './accounts'
import { foldName, nameTaken, readName } from './names'
import { hashPassword } from './passwords'

/** Who changes an account, and with which request, for the audit log. */
export interface Acting {
  accounts: Accounts
  caller: Caller
  request?: Request
}

export interface NewUser {
  name: string
  email?: string | null
  isAdmin?: boolean
  password?: string
}

export function requireAdministrator(caller: Caller): void {
  personOf(caller)
  if (!caller.isAdmin) throw new Refusal('forbidden', 'Only an administrator can do this.')
}

/** Its row keeps the name from anyone else, who would inherit all that it owns. */
export async function ensureLocalUser({ stores: { users } }: Accounts): Promise<void> {
  if (!(await users.byName(LOCAL_CALLER.user))) await users.create(LOCAL_CALLER.user, { isAdmin: true })
}

export async function findUser({ stores }: Accounts, typed: string): Promise<User> {
  const user = await stores.users.byName(foldName(typed) ?? '')
  if (user) return user
  throw new Refusal('not_found', `No user is named ${quote(typed)}. An administrator can add one.`)
}

export async function addUser({ accounts, caller, request }: Acting, wanted: NewUser): Promise<User> {
  accounts.requireTeam()
  requireAdministrator(caller)
  const { email, isAdmin = false, password } = wanted
  const name = readName(wanted.name, 'username')
  const passwordHash = password === undefined ? null : await hashPassword(password, 'password')
  const user = await accounts.stores.users.create(name, { email, isAdmin, passwordHash })
  if (!user) throw nameTaken(name)
  await accounts.audit(caller, { action: 'user.add', target: name, details: { is_admin: isAdmin }, request })
  return user
}

export async function changeUser(
  { accounts, caller, request }: Acting,
  typed: string,
  change: Partial<Pick<User, 'email' | 'isAdmin' | 'isDisabled'>>,
): Promise<User> {
  accounts.requireTeam()
  requireAdministrator(caller)
  const { name } = await findUser(accounts, typed)
  if (change.isDisabled || change.isAdmin === false) {
    if (name === caller.user) {
      throw new Refusal('conflict', 'You cannot lock yourself out. Ask another administrator to do this.')
    }
    if (name === LOCAL_CALLER.user) {
      throw new Refusal(
        'conflict',
        `${name} stands for the server itself, and stays an administrator. Reset it to end its tokens.`,
      )
    }
  }
  await accounts.stores.users.update(name, change)
  if (change.isDisabled) await accounts.stores.credentials.revokeAll(name, ['session', 'link'])
  const details = { is_admin: change.isAdmin, is_disabled: change.isDisabled, email: change.email }
  await accounts.audit(caller, { action: 'user.change', target: name, details, request })
  return findUser(accounts, name)
}

/** Ends every way in that whoever had the account could have kept. */
export async function resetUser({ accounts, caller, request }: Acting, typed: string): Promise<User> {
  accounts.requireTeam()
  requireAdministrator(caller)
  const { users, credentials } = accounts.stores
  const { name } = await findUser(accounts, typed)
  await users.update(name, { passwordHash: null })
  await users.disconnect(name)
  await credentials.revokeAll(name, ['session', 'token', 'link'])
  await accounts.audit(caller, { action: 'user.reset', target: name, request })
  return findUser(accounts, name)
}
