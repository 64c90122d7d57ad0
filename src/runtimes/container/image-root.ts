import { lstatSync, mkdirSync, readlinkSync, type Stats } from 'node:fs'
import { join, posix } from 'node:path'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'

/** As Linux counts them. */
const MOST_LINKS = 40

/** An image's files in a folder of this machine. Its links are followed as if that folder were `/`. */
export class ImageRoot {
  constructor(readonly folder: string) {}

  /** Where a path of the image is on this machine. It must hold no link before its last part. */
  hostPath(resolved: string): string {
    return join(this.folder, resolved)
  }

  /** Of the entry itself, as for `hostPath`. */
  stat(resolved: string): Stats | undefined {
    try {
      return lstatSync(this.hostPath(resolved), { throwIfNoEntry: false })
    } catch {
      // It leads through a file, or cannot be a name.
      return undefined
    }
  }

  /** The same path without a link or `..` in it. Parts that do not exist stay as they are. */
  resolve(path: string): string {
    const ahead = path.split('/').reverse()
    let resolved = '/'
    let links = 0
    for (let part = ahead.pop(); part !== undefined; part = ahead.pop()) {
      const next = posix.join(resolved, part)
      if (next === resolved || !this.stat(next)?.isSymbolicLink()) {
        resolved = next
        continue
      }
      if (++links > MOST_LINKS)
        throw new Refusal('invalid', `In the image, ${quote(path)} is a loop of links.`)
      const target = readlinkSync(this.hostPath(next))
      if (target.startsWith('/')) resolved = '/'
      ahead.push(...target.split('/').reverse())
    }
    return resolved
  }

  /** Makes a folder with those above it, and gives its resolved path. */
  makeFolder(path: string): string {
    const resolved = this.resolve(path)
    try {
      mkdirSync(this.hostPath(resolved), { recursive: true })
    } catch (cause) {
      if (!['ENOTDIR', 'EEXIST'].includes(String((cause as NodeJS.ErrnoException).code))) throw cause
      throw new Refusal('invalid', `In the image, ${quote(path)} must be a folder, but a file is in its way.`)
    }
    return resolved
  }
}
