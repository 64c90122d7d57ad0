import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { BlobHold } from '../blobs'

const FOLDER = 'held'
const LEASE = 'lease'
const LEASE_MS = 24 * 3_600_000
export const EVERY_BLOB = 'all'

/** Holds are empty files in the scratch folder of their process, so all processes see them, and they die with it. */
export class BlobHolds {
  private readonly folder: string

  constructor(private readonly scratch: string) {
    this.folder = join(scratch, FOLDER)
  }

  /** Costs nothing until it is used. */
  open(): BlobHold {
    const paths: string[] = []
    return {
      add: (sha256) => void paths.push(this.write(sha256, crypto.randomUUID())),
      [Symbol.dispose]() {
        for (const path of paths.splice(0)) rmSync(path, { force: true })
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
