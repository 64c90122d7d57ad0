import {
  closeSync,
  constants,
  type Dirent,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
} from 'node:fs'
import { copyFile, rename } from 'node:fs/promises'
import { join } from 'node:path'
import type { DataFile } from '../model/data-files'
import { Refusal } from '../model/refusal'
import { listed, quote } from '../model/wording'
import { checkPath } from './names'

/** A file on this machine, and its path in the data folder. */
export interface Incoming extends DataFile {
  from: string
}

/** The path as it is stored. Throws for one that leads out of the folder. */
export function dataPath(written: string): string {
  const path = written.replaceAll('\\', '/')
  const names = path.split('/').filter((name) => name !== '' && name !== '.')
  const problem = checkPath(path)
  if (problem) throw Refusal.ofProblems([problem])
  if (names.length === 0) throw new Refusal('invalid', `${quote(written)} names no file of the data folder.`)
  return names.join('/')
}

/**
 * A package's `data/`. Its own code can write there, and may leave a link to anywhere, so no link below the root
 * is ever followed.
 */
export class DataFolder {
  constructor(private readonly root: string) {}

  /** Sorted by path. A link counts as an empty file. */
  list(): DataFile[] {
    const files: DataFile[] = []
    const walk = (folder: HeldFolder, prefix: string): void => {
      for (const entry of folder.entries()) {
        const path = prefix + entry.name
        using inner = entry.isDirectory() ? folder.enter(entry.name, path) : null
        if (inner) walk(inner, `${path}/`)
        else files.push({ path, size: entry.isFile() ? (folder.stat(entry.name)?.size ?? 0) : 0 })
      }
    }
    using root = lstatSync(this.root, { throwIfNoEntry: false }) ? new HeldFolder(this.root) : null
    if (root) walk(root, '')
    return files.sort((a, b) => (a.path < b.path ? -1 : 1))
  }

  /** Nothing is written unless every file has a place. Each appears whole or not at all. */
  async add(files: Incoming[], replace: boolean): Promise<void> {
    checkPlaces(this.list(), files, replace)
    mkdirSync(this.root, { recursive: true, mode: 0o700 })
    for (const { from, path } of files) {
      using folder = this.holderOf(path, true)
      const partial = folder.pathOf(`.toolcrib-${crypto.randomUUID()}.partial`)
      try {
        await copyFile(from, partial, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE)
        await rename(partial, folder.pathOf(nameOf(path)))
      } finally {
        rmSync(partial, { force: true })
      }
    }
  }

  /** A file, or a folder with all in it. Gives what is gone. */
  remove(path: string): DataFile[] {
    const files = requireFilesAt(this.list(), path)
    using folder = this.holderOf(path, false)
    rmSync(folder.pathOf(nameOf(path)), { recursive: true })
    return files
  }

  private holderOf(path: string, make: boolean): HeldFolder {
    let folder = new HeldFolder(this.root)
    for (const name of path.split('/').slice(0, -1)) {
      using outer = folder
      if (make && !outer.stat(name)) mkdirSync(outer.pathOf(name))
      folder = outer.enter(name, path)
    }
    return folder
  }
}

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1)

/** The file at a path, or those below it. */
export function filesAt<T extends DataFile>(files: T[], path: string): T[] {
  return files.filter((file) => file.path === path || file.path.startsWith(`${path}/`))
}

export function requireFilesAt(files: DataFile[], path: string): DataFile[] {
  const found = filesAt(files, path)
  if (found.length > 0) return found
  throw new Refusal(
    'not_found',
    `The data has no file or folder ${quote(path)}. "toolcrib data list" shows it.`,
  )
}

/** Throws unless each new file can have its path. */
export function checkPlaces(present: DataFile[], added: { path: string }[], replace: boolean): void {
  const foldersOf = (path: string): string[] =>
    [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
  const paths = [...present, ...added].map(({ path }) => path)
  const folders = new Set(paths.flatMap(foldersOf))
  const both = [...new Set(paths.filter((path) => folders.has(path)))]
  if (both.length > 0) {
    const message = `${listed(both.map(quote), 'and')} would be both a folder and a file or link. Choose another place with --as.`
    throw new Refusal('conflict', message)
  }
  const known = new Set(present.map(({ path }) => path))
  const clashes = replace ? [] : added.flatMap(({ path }) => (known.has(path) ? quote(path) : []))
  if (clashes.length === 0) return
  throw new Refusal(
    'conflict',
    `The data already has ${listed(clashes, 'and')}. Add --replace, or choose another place with --as.`,
  )
}

/** An open folder. On Linux its paths lead into it even if a running tool swaps it for a link meanwhile. */
class HeldFolder implements Disposable {
  private readonly descriptor: number
  private readonly path: string

  constructor(path: string, flags = 0) {
    this.descriptor = openSync(path, constants.O_RDONLY | constants.O_DIRECTORY | flags)
    this.path = process.platform === 'linux' ? `/proc/self/fd/${this.descriptor}` : path
  }

  pathOf(name: string): string {
    return join(this.path, name)
  }

  stat(name: string): { size: number } | undefined {
    return lstatSync(this.pathOf(name), { throwIfNoEntry: false })
  }

  entries(): Dirent[] {
    return readdirSync(`${this.path}/`, { withFileTypes: true })
  }

  /** `wanted` is for the message. */
  enter(name: string, wanted: string): HeldFolder {
    try {
      return new HeldFolder(this.pathOf(name), constants.O_NOFOLLOW)
    } catch (cause) {
      throw new Refusal('conflict', `${quote(wanted)} cannot be reached: ${quote(name)} is no open folder.`, {
        cause,
      })
    }
  }

  [Symbol.dispose](): void {
    closeSync(this.descriptor)
  }
}
