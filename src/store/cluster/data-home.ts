import { existsSync, linkSync, readFileSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { sql } from 'kysely'
import { Refusal } from '../../model/refusal'
import type { Presence } from '../presence'
import { type Database, newId } from '../schema'
import type { ClusterSettings } from './cluster-settings'
import { isRecent } from './lease'

/** Names a home wherever it is mounted, and goes with it when it is moved to another machine. */
export function homeIdOf(home: string, { scratch }: Presence): string {
  const path = join(home, 'home-id')
  if (!existsSync(path)) {
    const draft = join(scratch, 'home-id')
    writeFileSync(draft, newId())
    try {
      linkSync(draft, path)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    }
  }
  return readFileSync(path, 'utf8').trim()
}

/**
 * Apps and services keep their data in folders. With a folder on each machine they would give different answers
 * on each, so one home holds it all: that of the first server, until another is told to take its place.
 */
export async function claimDataHome(
  database: Database,
  home: { id: string; path: string },
  { dataHome, leaseSeconds }: ClusterSettings,
): Promise<void> {
  const other = sql<boolean>`data_home_id <> ${home.id}`
  const inUse = sql<boolean>`exists (select from processes where home_id = data_home_id and ${isRecent(leaseSeconds)})`
  if (dataHome === 'never') return
  const claimed = await database
    .updateTable('cluster_state')
    .set({ data_home_id: home.id, data_home: `${hostname()}:${home.path}` })
    .where(sql<boolean>`(${other} and ${dataHome === 'take' ? inUse : sql`true`}) is not true`)
    .returning('id')
    .executeTakeFirst()
  if (claimed || dataHome === 'auto') return
  const { data_home } = await database.selectFrom('cluster_state').selectAll().executeTakeFirstOrThrow()
  throw new Refusal(
    'conflict',
    `TOOLCRIB_DATA_HOME is "take", but the home that holds the lasting data, ${data_home}, is in use. Stop its processes first. If they were killed, wait ${leaseSeconds} s.`,
  )
}
