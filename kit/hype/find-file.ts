import { realpathSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'

/** The names in a URL's path. Null when one is malformed, hidden, or is more than a name. */
export function namesIn(url: string): string[] | null {
  try {
    const names = new URL(url).pathname.split('/').filter(Boolean).map(decodeURIComponent)
    return names.some((name) => name !== '.well-known' && /^\.|[/\\\0]/.test(name)) ? null : names
  } catch {
    return null
  }
}

/** The first of `paths` that is a file in `folder`. A link that leads out of the folder does not count. */
export function findFile(folder: string, paths: string[]): string | null {
  for (const path of paths) {
    try {
      const file = join(folder, path)
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) continue
      if (realpathSync(file).startsWith(realpathSync(folder) + sep)) return file
    } catch {
      // A name that is too long, or a file where a folder is meant.
    }
  }
  return null
}

/** The source files that a module's path may stand for. */
export function sourcesOf(path: string): string[] {
  return ['tsx', 'ts', 'jsx', 'js'].map((extension) => `${path}.${extension}`)
}
