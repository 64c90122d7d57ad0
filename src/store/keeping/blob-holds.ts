import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { BlobHold } from '../blobs'

const FOLDER = 'held'
const LEASE = 'lease'
const LEASE_MS = 24 * 3_600_000
export const EVERY_BLOB = 'all'
/** Past this many, as in a large deploy, a hold keeps every blob: a file for each costs as much as the blob does. */
const MOST_NAMED = 500

/** Holds are empty files in the scratch folder of their process, so all processes see them, and they die with it. */
export class BlobHolds {
  private readonly folder: string

  constructor(private readonly scratch: string) {
    this.folder = join(scratch, FOLDER)
  }

  /** Costs nothing until it is used. */
  open(): BlobHold {
    const paths = new Map<string, string>()
    return {
      add: (sha256) => {
        const name = paths.size < MOST_NAMED ? sha256 : EVERY_BLOB
        paths.getOrInsertComputed(name, () => this.write(name, crypto.randomUUID()))
      },
      [Symbol.dispose]() {
        for (const path of paths.values()) rmSync(path, { force: true })
        paths.clear()
      },
    }
  }

  /** For a caller that does not say when it is done. */
  lease(sha256: string): void {
    this.write(sha256, LEASE)
  }

  /** What any process holds now. */
  held(): Set<string> {
    const held = new Set<string>()
    const processes = dirname(this.scratch)
    for (const folder of readdirSync(processes).map((id) => join(processes, id, FOLDER))) {
      for (const name of namesIn(folder)) {
        const [sha256 = '', holder] = name.split('.')
        const since = holder === LEASE && statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs
        if (!since || since > Date.now() - LEASE_MS) held.add(sha256)
      }
    }
    return held
  }

  private write(sha256: string, holder: string): string {
    if (!existsSync(this.folder)) mkdirSync(this.folder, { recursive: true })
    const path = join(this.folder, `${sha256}.${holder}`)
    writeFileSync(path, '')
    return path
  }
}

/** None where there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return []
    throw error
  }
}
