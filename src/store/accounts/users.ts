import type { Selectable } from 'kysely'
import { type Listed, pageOf, type Window } from '../page-of'
import { type Database, now } from '../schema'
import type { AccountTables } from './tables'

export interface User {
  name: string
  email: string | null
  isAdmin: boolean
  isDisabled: boolean
  passwordHash: string | null
  createdAt: string
}

export type UserChange = Partial<Omit<User, 'name' | 'createdAt'>>

function toUser(row: Selectable<AccountTables['users']>): User {
  return {
    name: row.name,
    email: JSON.parse(row.email ?? 'null'),
    isAdmin: row.is_admin === 1,
    isDisabled: row.is_disabled === 1,
    passwordHash: row.password_hash,
    createdAt: row.created_at,
  }
}

const flagOf = (value: boolean | undefined): 0 | 1 | undefined =>
  value === undefined ? value : value ? 1 : 0

function toColumns({
  email,
  isAdmin,
  isDisabled,
  passwordHash,
}: UserChange): Partial<AccountTables['users']> {
  return {
    email: email && JSON.stringify(email),
    is_admin: flagOf(isAdmin),
    is_disabled: flagOf(isDisabled),
    password_hash: passwordHash,
  }
}

/** False when a user or an organisation has the name already. */
export async function claimName(database: Database, name: string): Promise<boolean> {
  const insert = database.insertInto('owners').values({ name })
  const claimed = insert.onConflict((conflict) => conflict.doNothing()).returning('name')
  return (await claimed.executeTakeFirst()) !== undefined
}

export class UserStore {
  constructor(private readonly database: Database) {}

  /** Undefined when the name is taken. */
  create(name: string, fields: UserChange, subject?: string): Promise<User | undefined> {
    return this.database.transaction().execute(async (transaction) => {
      if (!(await claimName(transaction, name))) return undefined
      const { is_admin = 0, is_disabled = 0, ...others } = toColumns(fields)
      const insert = transaction
        .insertInto('users')
        .values({ ...others, name, is_admin, is_disabled, created_at: now() })
      const row = await insert.returningAll().executeTakeFirstOrThrow()
      if (subject) await transaction.insertInto('identities').values({ subject, user_name: name }).execute()
      return toUser(row)
    })
  }

  async byName(name: string): Promise<User | undefined> {
    const row = await this.database
      .selectFrom('users')
      .selectAll()
      .where('name', '=', name)
      .executeTakeFirst()
    return row && toUser(row)
  }

  async list(window: Window): Promise<Listed<User>> {
    const { rows, total } = await pageOf(
      this.database.selectFrom('users').selectAll().orderBy('name'),
      window,
    )
    return { rows: rows.map(toUser), total }
  }

  async update(name: string, change: UserChange): Promise<void> {
    if (Object.values(change).every((value) => value === undefined)) return
    await this.database.updateTable('users').set(toColumns(change)).where('name', '=', name).execute()
  }

  /** Whether some administrator can sign in from a browser. */
  async hasAdministrator(): Promise<boolean> {
    const found = await this.database
      .selectFrom('users')
      .leftJoin('identities', 'user_name', 'name')
      .select('name')
      .where('is_admin', '=', 1)
      .where('is_disabled', '=', 0)
      .where((eb) => eb.or([eb('password_hash', 'is not', null), eb('subject', 'is not', null)]))
      .executeTakeFirst()
    return found !== undefined
  }

  async bySubject(subject: string): Promise<User | undefined> {
    const query = this.database.selectFrom('identities').innerJoin('users', 'name', 'user_name')
    const row = await query.selectAll('users').where('subject', '=', subject).executeTakeFirst()
    return row && toUser(row)
  }

  /** Those of `names` that an OpenID provider can sign in. */
  async connected(names: string[]): Promise<Set<string>> {
    if (names.length === 0) return new Set()
    const query = this.database.selectFrom('identities').select('user_name').where('user_name', 'in', names)
    return new Set((await query.execute()).map((row) => row.user_name))
  }

  async connect(name: string, subject: string): Promise<void> {
    await this.database.insertInto('identities').values({ subject, user_name: name }).execute()
  }

  async disconnect(name: string): Promise<void> {
    await this.database.deleteFrom('identities').where('user_name', '=', name).execute()
  }
}
