import { exclusively, lock } from '../dialect'
import type { Database } from '../schema'

// The search index numbers its entries and rewrites whole bitmaps, so it takes one writer at a time. Whoever marks
// or deletes a job, run or sweep takes the same lock, so that a star is never lost to a prune, and the index never
// points to a row that is going. Take it before any lock on a row.
const HISTORY = 'history'

export const lockHistory = (transaction: Database): Promise<void> => lock(transaction, HISTORY)

export const changeHistory = <T>(
  database: Database,
  work: (transaction: Database) => Promise<T>,
): Promise<T> => exclusively(database, HISTORY, work)
