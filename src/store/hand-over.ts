import { sql } from 'kysely'
import { batchesOf } from './keeping/old-work'
import { changeHistory } from './library/history-lock'
import { indexAgain } from './library/index-writer'
import { SOURCES } from './library/subjects'
import type { Database } from './schema'

const BESIDES_RESULTS = ['uploads', 'annotations', 'tool_annotations', 'recent_tools']

/** Gives all that `from` ran, uploaded and marked to a name that has nothing, and leaves none for its next bearer. */
export function handOverHistory(database: Database, from: string, to: string): Promise<void> {
  return changeHistory(database, async (transaction) => {
    // A key of the cache is made from its user's name.
    const jobs = transaction.selectFrom('jobs').select('id').where('owner', '=', from)
    await transaction.deleteFrom('job_cache').where('job_id', 'in', jobs).execute()
    for (const table of BESIDES_RESULTS)
      await sql`update ${sql.table(table)} set owner = ${to} where owner = ${from}`.execute(transaction)
    for (const kind of ['job', 'run', 'sweep'] as const) {
      const rows = await transaction
        .updateTable(SOURCES[kind].table)
        .set({ owner: to })
        .where('owner', '=', from)
        .returning('id')
        .execute()
      for (const ids of batchesOf(rows.map(({ id }) => id))) await indexAgain(transaction, kind, ids)
    }
  })
}
