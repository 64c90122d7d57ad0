import { TEXTS } from './package-texts'
import type { Database } from './schema'

/** What a removed package may have left in the home that holds lasting data. That home may be away, or miss the news. */
export interface Removal {
  id: string
  /** The name that its app's folders go by. Null when they are another package's. */
  app: string | null
}

/** Call it in the transaction that removes the package: what is set under its name afterwards must stay. */
export async function noteRemoval(transaction: Database, { id, app }: Removal): Promise<void> {
  if (app !== null)
    await transaction.deleteFrom('package_texts').where('name', '=', TEXTS.variables(app).name).execute()
  await transaction
    .insertInto('package_texts')
    .values({ name: TEXTS.removed(id).name, content: JSON.stringify({ id, app }) })
    .onConflict((conflict) => conflict.doNothing())
    .execute()
}
