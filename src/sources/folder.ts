import { accessSync, constants, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { chmod, copyFile, mkdir, readlink, realpath } from 'node:fs/promises'
import { dirname, join, relative } from 'node:path'
import type { Limits } from '../model/limits'
import { messageOf, Refusal } from '../model/refusal'
import { modeOf, type PackageFile, type SelectedFile, selectFiles } from './select-files'
import { childPath, type Tree, type TreeNode } from './tree'

export type { PackageFile }

/** The files that a version of this folder holds, sorted by path. A link that stays inside counts as a copy. */
export async function listPackageFiles(folder: string, limits: Limits): Promise<PackageFile[]> {
  const files = await selectFolderFiles(folder, limits)
  return files.map(({ path, size, executable }) => ({ path, size, executable }))
}

/** Copies what `listPackageFiles` lists, as plain files. */
export async function copyPackage(
  from: string,
  to: string,
  limits: Limits,
  leaveOut?: LeaveOut,
): Promise<void> {
  const files = await selectFolderFiles(from, limits, leaveOut)
  await makeFolders(to, files)
  for (const file of files) {
    await copyFile(join(from, file.origin), join(to, file.path), constants.COPYFILE_FICLONE)
    await chmod(join(to, file.path), modeOf(file))
  }
}

export async function makeFolders(root: string, files: PackageFile[]): Promise<void> {
  for (const folder of new Set(['.', ...files.map((file) => dirname(file.path))])) {
    await mkdir(join(root, folder), { recursive: true })
  }
}

/** Is asked of each file and folder, by its path in the package. */
export type LeaveOut = (path: string) => boolean

export async function selectFolderFiles(
  folder: string,
  limits: Limits,
  leaveOut?: LeaveOut,
): Promise<SelectedFile[]> {
  const root = reading(folder, () => realpathSync(folder))
  if (!statSync(root).isDirectory()) {
    throw new Refusal('invalid', `${folder} is a file. Give the folder of the package.`)
  }
  const files = await selectFiles(diskTree(root, leaveOut), limits)
  for (const { origin } of files)
    reading(join(folder, origin), () => accessSync(join(root, origin), constants.R_OK))
  return files
}

function diskTree(root: string, leaveOut?: LeaveOut): Tree {
  return {
    names(folder: string): string[] {
      const path = join(root, folder)
      const names = reading(path, () => readdirSync(path))
      const garbled = names.find((name) => name.includes('\uFFFD') && !nodeAt(join(path, name)))
      if (garbled) throw new Refusal('invalid', `The name of ${join(path, garbled)} is not UTF-8. Rename it.`)
      return leaveOut ? names.filter((name) => !leaveOut(childPath(folder, name))) : names
    },
    node: (path: string): TreeNode | undefined => nodeAt(join(root, path)),
    // Only on a disk can an absolute link stay inside, so it is restated as a relative one.
    async linkTarget(path: string): Promise<string> {
      const link = join(root, path)
      const target = await realpath(link).catch(() => null)
      return target === null ? readlink(link) : relative(dirname(link), target)
    },
  }
}

function nodeAt(path: string): TreeNode | undefined {
  const stats = reading(path, () => {
    try {
      return lstatSync(path, { throwIfNoEntry: false })
    } catch (error) {
      if (codeOf(error) === 'ENOTDIR') return undefined
      throw error
    }
  })
  if (!stats) return undefined
  if (stats.isFile()) return { kind: 'file', size: stats.size, executable: (stats.mode & 0o100) !== 0 }
  return { kind: stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'special' }
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read()
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT')
      throw new Refusal('not_found', `${path} does not exist. Check the path.`, { cause })
    const reason = codeOf(cause) === 'EACCES' ? 'permission denied. Make it readable.' : messageOf(cause)
    throw new Refusal('invalid', `${path} cannot be read: ${reason}`, { cause })
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code
}
