import { indexAgain } from '../library/index-writer'
import type { Database } from '../schema'
import { batchesOf } from './old-work'

/**
 * Lets the jobs and runs of parents that are being deleted stand by themselves. With a parent that is gone,
 * neither the history nor a prune would ever find them.
 */
export async function detachParts(transaction: Database, parents: string[]): Promise<void> {
  const jobs = transaction.updateTable('jobs').set({ parent_id: null, step: null, item: null, retry: null })
  const runs = transaction.updateTable('workflow_runs').set({ parent_id: null, step: null })
  for (const ids of batchesOf(parents)) {
    await reindex(transaction, 'job', await jobs.where('parent_id', 'in', ids).returning('id').execute())
    await reindex(transaction, 'run', await runs.where('parent_id', 'in', ids).returning('id').execute())
  }
}

async function reindex(transaction: Database, kind: 'job' | 'run', parts: { id: string }[]): Promise<void> {
  for (const ids of batchesOf(parts.map(({ id }) => id))) await indexAgain(transaction, kind, ids)
}
