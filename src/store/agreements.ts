import type { Database } from './schema'

export interface AgreedFileStore {
  /** Names the database's own folder there, so that two databases never collect each other's files. */
  id: string
  /** As the process that chose it knew it. Another machine may mount it elsewhere. */
  address: string
}

/** What the first process to use a database chose, and all others must have too. */
interface Agreements {
  files: AgreedFileStore
  key: { id: string }
}

export async function agreed<Name extends keyof Agreements>(
  database: Database,
  name: Name,
): Promise<Agreements[Name] | undefined> {
  const row = await database
    .selectFrom('agreements')
    .select('value')
    .where('name', '=', name)
    .executeTakeFirst()
  return row && JSON.parse(row.value)
}

export async function agree<Name extends keyof Agreements>(
  database: Database,
  name: Name,
  agreement: Agreements[Name],
): Promise<void> {
  const value = JSON.stringify(agreement)
  await database
    .insertInto('agreements')
    .values({ name, value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute()
}
