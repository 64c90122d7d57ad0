import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../model/refusal'
import { isExcludedName } from '../../sources/excluded'

export interface Stamp {
  code: string
  /** For the folder `data/` at the top. */
  data: string
}

export function stampOf(root: string, mostFiles: number): Stamp {
  const data = join(root, 'data')
  return { code: stampTree(root, data, mostFiles), data: stampTree(data, null, mostFiles) }
}

/**
 * A text that changes whenever something changes that a version of the folder would hold. Looking is used
 * rather than the system's notices, which come late, and not at all on network and container mounts.
 */
function stampTree(root: string, leftOut: string | null, mostFiles: number): string {
  const hasher = new Bun.SHA256()
  const folders = [root]
  let seen = 0
  try {
    for (const folder of folders) {
      const entries = readdirSync(folder, { withFileTypes: true })
      if (entries.some(({ name }) => name === 'pyvenv.cfg')) continue
      for (const entry of entries.filter(({ name }) => !isExcludedName(name))) {
        const path = join(folder, entry.name)
        if (path === leftOut) continue
        if (entry.isDirectory()) folders.push(path)
        else if (++seen > mostFiles) return 'too many files'
        else {
          const stats = statSync(path, { throwIfNoEntry: false })
          hasher.update(`${path}\0${stats?.ino} ${stats?.size} ${stats?.ctimeMs}\0`)
        }
      }
    }
  } catch (error) {
    return messageOf(error)
  }
  return hasher.digest('hex')
}
