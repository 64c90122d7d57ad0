import { LOCAL_CALLER } from '../../model/caller'
import { countOf } from '../../store/page-of'
import type { Database } from '../../store/schema'

const ENTRIES_AT_ONCE = 500

/** Without `local`, whom every home has. */
export function countUsers(database: Database): Promise<number> {
  return countOf(database.selectFrom('users').where('name', '!=', LOCAL_CALLER.user))
}

/** A restore must not be a way to erase the audit log, so the backup gets the entries that it lacks. */
export async function carryAuditLog(from: Database, to: Database): Promise<void> {
  for (let after = ''; ; ) {
    const entries = await from
      .selectFrom('audit_entries')
      .selectAll()
      .where('id', '>', after)
      .orderBy('id')
      .limit(ENTRIES_AT_ONCE)
      .execute()
    const last = entries.at(-1)
    if (!last) return
    await to
      .insertInto('audit_entries')
      .values(entries)
      .onConflict((conflict) => conflict.doNothing())
      .execute()
    after = last.id
  }
}
