import { existsSync, type FSWatcher, readdirSync, watch } from 'node:fs'
import { join } from 'node:path'
import { isExcludedName } from '../../sources/excluded'

/**
 * Calls back when anything that a version would hold changes. The system's recursive watch is not used,
 * because it would also walk `.venv` and `node_modules`. A folder made later needs a new watch.
 */
export function watchPackageFolder(root: string, onChange: () => void): () => void {
  const watchers: FSWatcher[] = []
  const close = (): void => {
    for (const watcher of watchers) watcher.close()
  }
  const folders = [root]
  for (const folder of folders) {
    try {
      const watcher = watch(folder, (_, name) => {
        if (!name || !isExcludedName(name)) onChange()
      })
      watchers.push(watcher.on('error', onChange))
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name)
        if (entry.isDirectory() && !isExcludedName(entry.name) && !existsSync(join(path, 'pyvenv.cfg'))) {
          folders.push(path)
        }
      }
    } catch (error) {
      // A folder that has just gone is a change that its parent reports. Any other fault would hide edits.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') continue
      close()
      throw error
    }
  }
  return close
}
