import { join } from 'node:path'
import type { StoredBlob } from '../../store/blobs'
import { isPostgres } from '../../store/dialect'
import { namedBlobs, type Records } from '../../store/keeping/mentions'
import { DATABASE_FILE } from '../../store/keeping/swap-home'
import type { EngineContext } from '../context'

/** Lets a name that was on its way from a deleted record to a new one arrive, as that of a cache hit's file. */
const SETTLE_MS = 100

type Home = Pick<EngineContext, 'store'> & { settings: { home: string } }

export function recordsOf({ store: { database }, settings }: Home, without?: Set<string>): Records {
  return isPostgres(database)
    ? { postgres: database, without }
    : { path: join(settings.home, DATABASE_FILE), without }
}

/**
 * Removes the blobs that no record names, and that no work under way in any process has put.
 * With `ifGone` it removes nothing, and tells what it would if the records with those ids were deleted.
 */
export function collectBlobs(context: Home, ifGone?: Set<string>): Promise<StoredBlob[]> {
  const { blobs, presence } = context.store
  const dryRun = ifGone !== undefined
  const records = recordsOf(context, ifGone)
  const unnamed = async (among: Set<string>): Promise<Set<string>> =>
    among.size === 0 ? among : among.difference(await namedBlobs(records, blobs, among))
  // Ends the holds of processes that died.
  presence.sweep()
  return blobs.collect(async (candidates) => {
    const first = await unnamed(candidates)
    if (first.size === 0 || dryRun) return first
    await Bun.sleep(SETTLE_MS)
    return unnamed(first)
  }, dryRun)
}
