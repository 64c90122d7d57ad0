import { cpSync, existsSync, mkdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { removeTree } from '../../sources/remove-tree'
import { AuditStore } from '../../store/accounts/audit'
import { type Census, census, packageIds } from '../../store/keeping/census'
import { DATABASE_FILE, replacedFolder, swapHome } from '../../store/keeping/swap-home'
import { migrate } from '../../store/migrate'
import { type Database, isId, newId, now } from '../../store/schema'
import { openSqlite } from '../../store/sqlite'
import type { EngineContext } from '../context'
import type { Engine } from '../engine'
import { refuseUnlessAllInHome } from './all-in-home'
import type { BackupHeader } from './backup-header'
import { carryAuditLog, countUsers } from './restore-accounts'
import { unpackBackup } from './unpack-backup'

export interface StagedRestore {
  id: string
  header: BackupHeader
  backup: Census
  current: Census
  /** The packages that are here now, and not in the backup. */
  lostPackages: string[]
  users: { backup: number; current: number }
}

const stagedAt = ({ store }: EngineContext, id: string): string =>
  join(store.presence.scratch, `restore-${id}`)

async function withDatabase<T>(folder: string, use: (database: Database) => Promise<T>): Promise<T> {
  const database = openSqlite(join(folder, DATABASE_FILE))
  return use(database).finally(() => database.destroy())
}

/** Checks, unpacks and migrates a backup beside the home, which it leaves as it is. */
export async function stageRestore(
  context: EngineContext,
  source: AsyncIterable<Uint8Array>,
): Promise<StagedRestore> {
  refuseUnlessAllInHome(context.settings, 'restore')
  const id = newId()
  const partial = `${stagedAt(context, id)}.partial`
  mkdirSync(partial, { mode: 0o700 })
  try {
    const header = await unpackBackup(source, partial)
    const [backup, theirs, theirUsers] = await withDatabase(partial, async (database) => {
      await migrate(database)
      return [await census(database), await packageIds(database), await countUsers(database)] as const
    })
    const { database } = context.store
    const lostPackages = [...(await packageIds(database))].flatMap(([key, { name }]) =>
      theirs.has(key) ? [] : name,
    )
    renameSync(partial, stagedAt(context, id))
    const users = { backup: theirUsers, current: await countUsers(database) }
    return { id, header, backup, current: await census(database), lostPackages, users }
  } finally {
    removeTree(partial)
  }
}

function findStaged(context: EngineContext, id: string): string {
  if (isId(id) && existsSync(stagedAt(context, id))) return stagedAt(context, id)
  throw new Refusal('not_found', `No backup with the id "${id}" is waiting to be restored. Send it again.`)
}

export function discardRestore(context: EngineContext, id: string): void {
  removeTree(findStaged(context, id))
}

/** Gives the folder that now holds what was replaced, which is a whole home. */
export async function applyRestore(
  engine: Engine,
  id: string,
  caller: Caller,
  request: Request,
): Promise<string> {
  const { home } = engine.settings
  const { presence } = engine.store
  const refuseIfShared = (): void => {
    if (presence.others().length === 0) return
    const message = `Another Toolcrib command is working on ${home}. Nothing was changed. Wait for it to end.`
    throw new Refusal('conflict', message)
  }
  refuseIfShared()
  await keepSecrets(engine, findStaged(engine, id))
  const keptAs = now().replace(/[:.]/g, '-')
  await withDatabase(findStaged(engine, id), async (staged) => {
    await carryAuditLog(engine.store.database, staged)
    // Written into the backup, so that the entry is there just when the restore has happened.
    const entry = { action: 'server.restore', details: { replaced: keptAs }, request }
    await engine.accounts.audit(caller, entry, new AuditStore(staged))
  })
  // Out of the scratch folder, which goes when the engine closes.
  const ready = join(home, 'run', `restore-${id}`)
  renameSync(findStaged(engine, id), ready)
  try {
    await engine.whileClosed(() => {
      refuseIfShared()
      swapHome(home, ready, keptAs)
    })
  } finally {
    removeTree(ready)
  }
  return replacedFolder(home, keptAs)
}

/** A package or app for which the backup has no secrets keeps those that it has now. */
async function keepSecrets({ settings: { home }, store }: EngineContext, staged: string): Promise<void> {
  const theirs = await withDatabase(staged, packageIds)
  const ours = await packageIds(store.database)
  const ourIds = new Set([...ours.values()].map(({ id }) => id))
  const keep = (from: string, to: string): void => {
    if (existsSync(from)) cpSync(from, to, { recursive: true, force: false })
  }
  for (const [key, { id }] of theirs) {
    const ourId = ourIds.has(id) ? id : ours.get(key)?.id
    if (ourId) keep(join(home, 'packages', ourId, '.env'), join(staged, 'packages', id, '.env'))
  }
  keep(join(home, 'toes', 'env'), join(staged, 'toes', 'env'))
}
