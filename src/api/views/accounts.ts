import { type Accounts, personOf } from '../../engine/accounts/accounts'
import type { Acting } from '../../engine/accounts/users'
import type { Caller } from '../../model/caller'
import type { Organization } from '../../store/accounts/organizations'
import type { User } from '../../store/accounts/users'
import type { AccountView, Me, OrganizationView } from '../schemas/accounts'

export async function meView({ stores: { users } }: Accounts, caller: Caller): Promise<Me> {
  const name = caller.app ? String(caller.user) : personOf(caller)
  const user = await users.byName(name)
  return {
    preferred_username: name,
    email: user?.email ?? null,
    roles: caller.app ? ['app'] : caller.isAdmin ? ['user', 'admin'] : ['user'],
    id: name,
    organizations: [...caller.organizations].map(([slug, role]) => ({ slug, role })),
    has_password: Boolean(user?.passwordHash),
    is_connected: (await users.connected([name])).size > 0,
  }
}

export async function accountViews({ stores }: Accounts, users: User[]): Promise<AccountView[]> {
  const connected = await stores.users.connected(users.map(({ name }) => name))
  return users.map((user) => ({
    id: user.name,
    username: user.name,
    email: user.email,
    is_admin: user.isAdmin,
    is_disabled: user.isDisabled,
    has_password: user.passwordHash !== null,
    is_connected: connected.has(user.name),
    created_at: user.createdAt,
  }))
}

export async function accountView(accounts: Accounts, user: User): Promise<AccountView> {
  return (await accountViews(accounts, [user]))[0] as AccountView
}

export async function organizationView(
  { accounts, caller }: Acting,
  { slug, displayName, createdAt }: Organization,
): Promise<OrganizationView> {
  const members = await accounts.stores.organizations.members(slug)
  return {
    id: slug,
    slug,
    display_name: displayName,
    created_at: createdAt,
    role: members.find(({ user }) => user === caller.user)?.role ?? null,
    members: members.map(({ user, role }) => ({ user_id: user, username: user, role })),
  }
}
