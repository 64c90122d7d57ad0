import { randomBytes } from 'node:crypto'
import { appendFileSync, statSync, truncateSync } from 'node:fs'
import { isDiskFull } from '../model/full-disk'

export const RESERVE_FILE = 'reserve'
export const RESERVE_BYTES = 2 * 1024 * 1024
const PIECE_BYTES = 128 * 1024

/**
 * Room that a file holds back in the home. On a full disk it lets work under way record its end, so that nobody waits
 * for ever, and lets a command open the home and delete from it.
 */
export class Reserve {
  private isWhole = false

  constructor(
    private readonly path: string,
    private readonly bytes: number,
  ) {}

  /** Call it before new work, which would else use up what was given back. Throws while the disk is full. */
  keep(): void {
    if (this.isWhole) return
    const missing = this.bytes - this.size()
    // Zeros take no room on a file system that compresses.
    if (missing > 0) appendFileSync(this.path, randomBytes(missing))
    this.isWhole = true
  }

  /** Tries a small write again, with more room each time, while it fails for a full disk. */
  async spendOn<T>(write: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await write()
      } catch (error) {
        if (!isDiskFull(error) || !this.giveBack(PIECE_BYTES)) throw error
      }
    }
  }

  /** For deleting, which writes to the database before it frees anything. */
  release(): void {
    this.giveBack(this.bytes)
  }

  private giveBack(bytes: number): boolean {
    this.isWhole = false
    const size = this.size()
    if (size > 0) truncateSync(this.path, Math.max(0, size - bytes))
    return size > 0
  }

  private size(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.size ?? 0
  }
}
