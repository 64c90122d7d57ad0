import { lstatSync } from 'node:fs'
import { join } from 'node:path'
import { namesIn } from '../../store/keeping/blob-holds'
import { pacer } from '../../store/keeping/pace'

/** The bytes of the files under these paths. Links are not followed, and a file with several names counts once. */
export async function treeSize(paths: string[], seen = new Set<number>()): Promise<number> {
  const pending = [...paths]
  const pace = pacer()
  let bytes = 0
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    try {
      const stats = lstatSync(path)
      if (stats.isDirectory()) for (const name of namesIn(path)) pending.push(join(path, name))
      else if (stats.isFile() && !seen.has(stats.ino)) bytes += stats.size
      if (stats.nlink > 1) seen.add(stats.ino)
    } catch {
      // It went meanwhile, or a job has locked it.
    }
    await pace()
  }
  return bytes
}
