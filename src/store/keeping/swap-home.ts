import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { whileLocked } from './while-locked'

export const DATABASE_FILE = 'toolcrib.db'

/** All that a restore replaces. The rest of a home is caches. */
const PARTS = [
  DATABASE_FILE,
  `${DATABASE_FILE}-wal`,
  `${DATABASE_FILE}-shm`,
  'blobs',
  'images',
  'packages',
  'toes',
  'apps',
]
const PENDING = 'restoring'
const KEPT_AS = 'kept-as'
const CLEARED = 'cleared'

export const replacedFolder = (home: string, name = ''): string => join(home, 'replaced', name)

/**
 * Puts the parts in `staged` in place of the home's, which move to `replaced/<keptAs>`. No process may have the
 * home open. One rename decides it: after that, whoever opens the home next finishes it, even after a crash.
 */
export function swapHome(home: string, staged: string, keptAs: string): void {
  writeFileSync(join(staged, KEPT_AS), keptAs, { flush: true })
  renameSync(staged, join(home, PENDING))
  finishSwap(home)
}

export function finishSwap(home: string): void {
  const pending = join(home, PENDING)
  if (!existsSync(pending)) return
  whileLocked(join(home, 'restore.lock'), () => {
    if (existsSync(join(pending, KEPT_AS))) moveIn(home, pending)
    rmSync(join(pending, KEPT_AS), { force: true })
    rmSync(pending, { recursive: true, force: true })
  })
}

function moveIn(home: string, pending: string): void {
  if (!existsSync(join(pending, CLEARED))) {
    const kept = replacedFolder(home, readFileSync(join(pending, KEPT_AS), 'utf8'))
    mkdirSync(kept, { recursive: true, mode: 0o700 })
    moveParts(home, kept)
    writeFileSync(join(pending, CLEARED), '', { flush: true })
  }
  moveParts(pending, home)
}

function moveParts(from: string, to: string): void {
  for (const part of PARTS) if (existsSync(join(from, part))) renameSync(join(from, part), join(to, part))
}
