import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { textOrRefuse } from '../../model/text'

/** A small file that only its owner may read. It is replaced whole, so a crash leaves the old or the new. */
export class PrivateFile {
  constructor(readonly path: string) {}

  /** Changes whenever the file does. */
  stamp(): string {
    const stats = statSync(this.path, { throwIfNoEntry: false })
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : ''
  }

  /** Empty when there is no such file. */
  read(): string {
    return this.stamp() === '' ? '' : textOrRefuse(readFileSync(this.path), this.path, { isSecret: true })
  }

  write(text: string): void {
    mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 })
    // Named like a lock file, which no version holds, since it may lie in a live folder for a moment.
    const partial = `${dirname(this.path)}/.#${crypto.randomUUID()}`
    try {
      writeFileSync(partial, text, { mode: 0o600, flush: true })
      renameSync(partial, this.path)
    } finally {
      rmSync(partial, { force: true })
    }
  }
}
