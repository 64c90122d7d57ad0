import type { Selectable } from 'kysely'
import type { Role } from '../../model/caller'
import { type Listed, pageOf, type Window } from '../page-of'
import { type Database, now } from '../schema'
import type { AccountTables } from './tables'
import { claimName } from './users'

export interface Organization {
  slug: string
  displayName: string
  createdAt: string
}

export interface Member {
  user: string
  role: Role
}

/** The tables whose rows the next holder of a slug would inherit. */
const OWNED = ['packages', 'workflows', 'schedules'] as const

function toOrganization(row: Selectable<AccountTables['organizations']>): Organization {
  return { slug: row.slug, displayName: JSON.parse(row.display_name), createdAt: row.created_at }
}

export class OrganizationStore {
  constructor(private readonly database: Database) {}

  /** False when the slug is taken. */
  create(slug: string, displayName: string, admin: string): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      if (!(await claimName(transaction, slug))) return false
      const row = { slug, founder: admin, display_name: JSON.stringify(displayName), created_at: now() }
      await transaction.insertInto('organizations').values(row).execute()
      await transaction.insertInto('members').values({ slug, user_name: admin, role: 'admin' }).execute()
      return true
    })
  }

  async bySlug(slug: string): Promise<Organization | undefined> {
    const query = this.database.selectFrom('organizations').selectAll().where('slug', '=', slug)
    const row = await query.executeTakeFirst()
    return row && toOrganization(row)
  }

  /** All of them when `member` is undefined. */
  async list(member: string | undefined, window: Window): Promise<Listed<Organization>> {
    let query = this.database.selectFrom('organizations').selectAll().orderBy('slug')
    if (member !== undefined) {
      const joined = this.database.selectFrom('members').select('slug').where('user_name', '=', member)
      query = query.where('slug', 'in', joined)
    }
    const { rows, total } = await pageOf(query, window)
    return { rows: rows.map(toOrganization), total }
  }

  members(slug: string): Promise<Member[]> {
    const query = this.database.selectFrom('members').select(['user_name as user', 'role'])
    return query.where('slug', '=', slug).orderBy('user_name').execute()
  }

  async rolesOf(user: string): Promise<Map<string, Role>> {
    const query = this.database.selectFrom('members').select(['slug', 'role']).where('user_name', '=', user)
    return new Map((await query.orderBy('slug').execute()).map(({ slug, role }) => [slug, role]))
  }

  /** A null role removes the member. False, with no change, when no admin would be left. */
  setRole(slug: string, user: string, role: Role | null): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      // Writing the row locks it, so two admins cannot each step down in the belief that the other stays.
      await transaction.updateTable('organizations').set({ slug }).where('slug', '=', slug).execute()
      const members = await new OrganizationStore(transaction).members(slug)
      if (role !== 'admin' && !members.some((other) => other.role === 'admin' && other.user !== user))
        return false
      await transaction.deleteFrom('members').where('slug', '=', slug).where('user_name', '=', user).execute()
      if (role) await transaction.insertInto('members').values({ slug, user_name: user, role }).execute()
      return true
    })
  }

  /** The kinds of thing that it still owns. */
  async holdings(slug: string): Promise<string[]> {
    const held: string[] = []
    for (const table of OWNED) {
      const query = this.database.selectFrom(table).select('owner').where('owner', '=', slug).limit(1)
      if (await query.executeTakeFirst()) held.push(table)
    }
    return held
  }

  async remove(slug: string): Promise<void> {
    await this.database.deleteFrom('owners').where('name', '=', slug).execute()
  }
}
