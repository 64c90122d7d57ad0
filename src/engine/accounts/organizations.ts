import type { Role } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import type { Organization } from '../../store/accounts/organizations'
import { personOf } from './accounts'
import { foldName, nameTaken, readName } from './names'
import { type Acting, ensureLocalUser, findUser } from './users'

/** Only its members and administrators see it. */
export async function findOrganization({ accounts, caller }: Acting, typed: string): Promise<Organization> {
  personOf(caller)
  const found = await accounts.stores.organizations.bySlug(foldName(typed) ?? '')
  if (found && (caller.isAdmin || caller.organizations.has(found.slug))) return found
  throw new Refusal(
    'not_found',
    `You belong to no organisation named ${quote(typed)}. One of its admins can add you.`,
  )
}

function requireItsAdmin({ caller }: Acting, slug: string): void {
  if (caller.isAdmin || caller.organizations.get(slug) === 'admin') return
  throw new Refusal('forbidden', `Only an admin of ${slug} can do this.`)
}

/** Whoever makes it is its first admin. */
export async function createOrganization(
  { accounts, caller, request }: Acting,
  typed: string,
  displayName?: string | null,
): Promise<Organization> {
  const { organizations } = accounts.stores
  const slug = readName(typed, 'slug')
  await ensureLocalUser(accounts)
  if (!(await organizations.create(slug, displayName || slug, personOf(caller)))) throw nameTaken(slug)
  await accounts.audit(caller, { action: 'organization.create', target: slug, request })
  return (await organizations.bySlug(slug)) as Organization
}

export async function deleteOrganization(acting: Acting, typed: string): Promise<void> {
  const { accounts, caller, request } = acting
  const { slug } = await findOrganization(acting, typed)
  requireItsAdmin(acting, slug)
  const held = await accounts.stores.organizations.holdings(slug)
  if (held.length > 0)
    throw new Refusal('conflict', `${slug} still owns ${listed(held, 'and')}. Remove them first.`)
  await accounts.stores.organizations.remove(slug)
  await accounts.audit(caller, { action: 'organization.delete', target: slug, request })
}

/** Adds the user if need be. A null role removes them, which members may also do for themselves. */
export async function setMember(
  acting: Acting,
  typed: string,
  username: string,
  role: Role | null,
): Promise<Organization> {
  const { accounts, caller, request } = acting
  const organization = await findOrganization(acting, typed)
  const { slug } = organization
  if (role !== null || foldName(username) !== caller.user) requireItsAdmin(acting, slug)
  const { name } = await findUser(accounts, username)
  if (!(await accounts.stores.organizations.setRole(slug, name, role))) {
    throw new Refusal('conflict', `${name} is the only admin of ${slug}. Make another member an admin first.`)
  }
  await accounts.audit(caller, {
    action: 'organization.member',
    target: slug,
    details: { user: name, role },
    request,
  })
  return organization
}
