import { sql } from 'kysely'
import { changeHistory } from '../library/history-lock'
import type { Database } from '../schema'
import { detachParts } from './detach-parts'
import { BATCH, batchesOf, breathe, type OldWork } from './old-work'
import { isUnmarked, unspared } from './spared'

export interface Deleted {
  /** With those of the runs and sweeps. */
  jobs: number
  runs: number
  sweeps: number
}

/** Each batch looks again at what is spared, as a star may have come since the work was found. */
export async function deleteWork(
  database: Database,
  work: Omit<OldWork, 'spared'>,
  before: string,
): Promise<Deleted> {
  const deleted = { jobs: 0, runs: 0, sweeps: 0 }
  for (const batch of batchesOf(work.jobs)) {
    const { numDeletedRows } = await changeHistory(database, (transaction) =>
      transaction.deleteFrom('jobs').where('id', 'in', batch).where(isUnmarked('jobs')).executeTakeFirst(),
    )
    deleted.jobs += Number(numDeletedRows)
    await breathe()
  }
  // Newest first: a run goes before the one that it resumed.
  for (const batch of batchesOf([...work.runs, ...work.sweeps].sort().reverse())) {
    await changeHistory(database, async (transaction) => {
      const going = await unspared(transaction, batch)
      if (going.length === 0) return
      for (const [table, kind] of [
        ['workflow_runs', 'runs'],
        ['sweeps', 'sweeps'],
      ] as const) {
        const query = transaction
          .deleteFrom(table)
          .where('id', 'in', going)
          .where('completed_at', '<', before)
          // Tracking takes no lock, so it is looked at again as the row goes.
          .$if(kind === 'runs', (runs) => runs.where(sql<boolean>`is_tracked = 0`))
        deleted[kind] += await leaveParts(transaction, await query.returning('id').execute())
      }
    })
    await breathe()
  }
  deleted.jobs += await deleteParts(database)
  return deleted
}

async function leaveParts(transaction: Database, parents: { id: string }[]): Promise<number> {
  if (parents.length > 0) await transaction.insertInto('pruned_parents').values(parents).execute()
  return parents.length
}

/** A run or sweep goes at once, and its parts follow here, also after a crash. Gives the number of jobs. */
async function deleteParts(database: Database): Promise<number> {
  for (let count = 0; ; await breathe()) {
    const jobs = await changeHistory(database, deleteSomeParts)
    if (jobs === null) return count
    count += jobs
  }
}

/** Null when none is left. */
async function deleteSomeParts(transaction: Database): Promise<number | null> {
  const rows = await transaction.selectFrom('pruned_parents').select('id').limit(BATCH).execute()
  const parents = rows.map(({ id }) => id)
  if (parents.length === 0) return null
  async function take(table: 'jobs' | 'workflow_runs'): Promise<{ id: string }[]> {
    let parts = transaction.selectFrom(table).select('id').where('parent_id', 'in', parents)
    if (table === 'workflow_runs') parts = parts.where('is_tracked', '=', 0)
    const some = parts.where(isUnmarked(table)).limit(BATCH)
    return transaction.deleteFrom(table).where('id', 'in', some).returning('id').execute()
  }
  const jobs = (await take('jobs')).length
  const runs = await leaveParts(transaction, await take('workflow_runs'))
  if (jobs < BATCH && runs < BATCH) {
    // What is left was marked after its parent went.
    await detachParts(transaction, parents)
    await transaction.deleteFrom('pruned_parents').where('id', 'in', parents).execute()
  }
  return jobs
}
