import type { Database } from './schema'

/** Remembers that something was done once for this home. */
export class MarkStore {
  constructor(private readonly database: Database) {}

  async has(name: string): Promise<boolean> {
    const query = this.database.selectFrom('marks').select('name').where('name', '=', name)
    return (await query.executeTakeFirst()) !== undefined
  }

  async set(name: string): Promise<void> {
    await this.database
      .insertInto('marks')
      .values({ name })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }
}
