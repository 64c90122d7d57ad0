import { Database as Sqlite } from 'bun:sqlite'
import { existsSync } from 'node:fs'

// SQLite's file lock serves as the lock: it is portable, and the system frees it when its holder dies.

export interface FileLock {
  release(): void
}

export function isBusy(error: unknown): boolean {
  return String((error as { code?: string }).code).startsWith('SQLITE_BUSY')
}

/** Null when another holds it. */
export function takeLock(path: string): FileLock | null {
  const sqlite = new Sqlite(path, { create: true })
  try {
    // The wait outlasts someone who is only looking, through `isLocked`.
    sqlite.run('pragma busy_timeout = 200; pragma journal_mode = memory; begin exclusive')
    return { release: () => sqlite.close() }
  } catch (error) {
    sqlite.close()
    if (isBusy(error)) return null
    throw error
  }
}

export function isLocked(path: string): boolean {
  if (!existsSync(path)) return false
  try {
    using sqlite = new Sqlite(path, { readonly: true })
    sqlite.run('select count(*) from sqlite_master')
    return false
  } catch (error) {
    return isBusy(error)
  }
}
