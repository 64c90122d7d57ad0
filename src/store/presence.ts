import { mkdirSync, readdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { removeTree } from '../sources/remove-tree'
import { type FileLock, isLocked, takeLock } from './file-lock'
import { isId, newId } from './schema'

/** This process among those that use a home: its id, its scratch folder, and who else is alive. */
export class Presence {
  readonly id = newId()
  readonly scratch: string
  private readonly lock: FileLock | null

  constructor(private readonly folder: string) {
    // Locked before it gets its name, or another process could take it for a dead one's and sweep it.
    const unnamed = join(folder, `new-${this.id}`)
    mkdirSync(unnamed, { recursive: true })
    this.lock = takeLock(join(unnamed, 'lock'))
    this.scratch = join(folder, this.id)
    renameSync(unnamed, this.scratch)
  }

  isAlive(id: string): boolean {
    return id === this.id || isLocked(join(this.folder, id, 'lock'))
  }

  /** The other processes that have the home open. */
  others(): string[] {
    return readdirSync(this.folder).filter((id) => isId(id) && id !== this.id && this.isAlive(id))
  }

  /** Removes the workspaces and half-made files of processes that died, and gives their ids. */
  sweep(): string[] {
    const dead = readdirSync(this.folder).filter((id) => isId(id) && !this.isAlive(id))
    for (const id of dead) this.remove(id)
    return dead
  }

  close(): void {
    this.remove(this.id)
    this.lock?.release()
  }

  private remove(id: string): void {
    try {
      removeTree(join(this.folder, id))
    } catch {
      // Another process is removing it too, or a dying job still writes there. The next sweep gets it.
    }
  }
}
