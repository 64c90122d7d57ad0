import type { Selectable } from 'kysely'
import type { Database, Tables } from './schema'

export type AppRecord = Selectable<Tables['apps']>
type Change = Partial<Omit<AppRecord, 'package_id' | 'owner'>>

export class AppStore {
  constructor(private readonly database: Database) {}

  async packageIds(): Promise<string[]> {
    return (await this.database.selectFrom('apps').select('package_id').execute()).map(
      (row) => row.package_id,
    )
  }

  get(packageId: string): Promise<AppRecord | undefined> {
    return this.database.selectFrom('apps').selectAll().where('package_id', '=', packageId).executeTakeFirst()
  }

  /** Adds the app if it is new. */
  async save({ id, owner }: { id: string; owner: string }, change: Change = {}): Promise<void> {
    await this.database
      .insertInto('apps')
      .values({ package_id: id, owner, is_stopped: 0, ...change })
      .onConflict((conflict) => conflict.column('package_id').doUpdateSet({ owner, ...change }))
      .execute()
  }
}
