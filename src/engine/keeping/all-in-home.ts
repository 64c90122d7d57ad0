import { Refusal } from '../../model/refusal'
import type { Settings } from '../settings'

const FOR_POSTGRES = {
  backup:
    'Use pg_dump, then copy the file store, and packages/, toes/ and home-id of the home that holds lasting data',
  restore:
    'Use pg_restore, with a copy of the file store. To bring in a laptop\'s backup, restore it into a new home without TOOLCRIB_DATABASE_URL and TOOLCRIB_BLOBS, and then run "toolcrib database move"',
}
const FOR_FILE_STORE = {
  backup: 'Stop Toolcrib, and copy the home and the file store',
  restore: 'Restore it into a new home without TOOLCRIB_BLOBS',
}

/** A backup file holds one home, and so would pass for whole without being so. */
export function refuseUnlessAllInHome(
  { databaseUrl, fileStore }: Settings,
  command: 'backup' | 'restore',
): void {
  if (!databaseUrl && !fileStore) return
  const [what, advice] = databaseUrl
    ? ['records in PostgreSQL', FOR_POSTGRES[command]]
    : ['files outside it', FOR_FILE_STORE[command]]
  throw new Refusal(
    'conflict',
    `"${command}" is for a home that holds everything, and this one keeps its ${what}. ${advice}. See docs/postgresql.md.`,
  )
}
