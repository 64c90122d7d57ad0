import { constants, createReadStream, type Stats } from 'node:fs'
import { copyFile, lstat, readlink, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { namesIn } from '../../store/keeping/blob-holds'
import { snapshotSqlite } from '../../store/keeping/snapshot'
import type { Entry } from './archive'

export const LASTING_FOLDERS = ['packages', 'toes']

const SECRET = /^(packages\/[^/]+\/\.env[^/]*|toes\/env)$/
const DOWNLOADS = /^packages\/[^/]+\/home\/\.cache$/
/** The host links each app's name to its data again, wherever the home is then. */
const HOST_LINK = /^toes\/[^/]+$/
const SQLITE_START = 'SQLite format 3\0'
const SQLITE_SIDE_FILES = ['-wal', '-shm', '-journal']

export function fileEntry(name: string, path: string, { mode, mtime }: Partial<Stats> = {}): Entry {
  const { size } = Bun.file(path)
  return { name, type: 'file', mode: (mode ?? 0o600) & 0o777, mtime, size, content: contentOf(path) }
}

async function* contentOf(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path, { highWaterMark: 1024 * 1024 })
}

function nullIfGone(error: NodeJS.ErrnoException): null {
  if (error.code === 'ENOENT') return null
  throw error
}

const rootsIn = (home: string): string[] =>
  LASTING_FOLDERS.flatMap((folder) =>
    namesIn(join(home, folder))
      .sort()
      .map((child) => `${folder}/${child}`),
  )

/**
 * The packages' and apps' own files, which their code may be changing. Links are kept, and never followed.
 * In a home that `isStill`, databases are copied as bytes, since opening one writes beside it.
 */
export async function* lastingFiles(
  home: string,
  scratch: string,
  secrets: boolean,
  { roots = rootsIn(home), isStill = false } = {},
): AsyncGenerator<Entry> {
  const copy = join(scratch, 'copy')
  const inSnapshot = new Set<string>()

  /** A file cannot change its size once it is copied. A database is copied between two of its transactions. */
  async function freeze(path: string): Promise<void> {
    await rm(copy, { force: true })
    if (!isStill && (await Bun.file(path).slice(0, SQLITE_START.length).text()) === SQLITE_START) {
      try {
        await snapshotSqlite(path, copy)
        for (const end of SQLITE_SIDE_FILES) inSnapshot.add(path + end)
        return
      } catch {
        // It is locked for good, or needs an extension: its bytes and side files are the best there is.
        await rm(copy, { force: true })
      }
    }
    await copyFile(path, copy, constants.COPYFILE_FICLONE)
  }

  async function* walk(name: string): AsyncGenerator<Entry> {
    const path = join(home, name)
    if (DOWNLOADS.test(name) || (!secrets && SECRET.test(name)) || inSnapshot.has(path)) return
    const stats = await lstat(path).catch(nullIfGone)
    // Such a name cannot be opened as it was listed, and must not pass for a file that has gone.
    if (!stats && name.includes('\uFFFD'))
      throw new Error(`${path} cannot be backed up, as its name is not UTF-8. Rename it.`)
    const bare = { name, mode: (stats?.mode ?? 0) & 0o777, size: 0, content: [] }
    if (stats?.isDirectory()) {
      yield { ...bare, type: 'directory' }
      for (const child of namesIn(path).sort()) yield* walk(`${name}/${child}`)
    } else if (stats?.isSymbolicLink() && !HOST_LINK.test(name)) {
      const linkname = await readlink(path).catch(nullIfGone)
      if (linkname) yield { ...bare, type: 'symlink', linkname }
    } else if (stats?.isFile() && (await freeze(path).catch(nullIfGone)) !== null) {
      yield fileEntry(name, copy, stats)
    }
  }

  for (const root of roots) yield* walk(root)
}
