import { existsSync, realpathSync } from 'node:fs'
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises'
import { isAbsolute, join, resolve, sep } from 'node:path'
import { numbered } from '../../model/exports/file-names'
import { messageOf, Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { quote } from '../../model/wording'
import { type ExportFolder, listExportFolders, saveExportFolder } from '../../store/keeping/export-folders'
import type { EngineContext } from '../context'
import type { Exported } from './export-output'

const NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u

export async function findExportFolder(
  { store }: EngineContext,
  owner: string,
  name: string,
): Promise<ExportFolder> {
  const folders = await listExportFolders(store.database, owner)
  const found = folders.find((folder) => folder.name === name)
  if (found) return found
  const offer =
    didYouMean(
      name,
      folders.map((folder) => folder.name),
    ) || ' "toolcrib export folder add" names one.'
  throw new Refusal('not_found', `No export folder is named ${quote(name)}.${offer}`)
}

/** Makes the folder if it is not there. */
export async function setExportFolder(
  { store, settings }: EngineContext,
  owner: string,
  { name, path, format }: ExportFolder,
): Promise<ExportFolder> {
  if (!NAME.test(name)) {
    const message = `${quote(name)} cannot name an export folder. Use up to 64 letters, digits, spaces, "-", "_" and ".".`
    throw new Refusal('invalid', message)
  }
  if (!isAbsolute(path))
    throw new Refusal(
      'invalid',
      `${quote(path)} is not a full path. Give it from the root of the server's disk.`,
    )
  const folder = { name, path: resolve(path), format }
  const isInHome = (one: string): boolean => `${one}${sep}`.startsWith(`${settings.home}${sep}`)
  if (isInHome(folder.path) || (existsSync(folder.path) && isInHome(realpathSync(folder.path))))
    throw new Refusal(
      'invalid',
      `${folder.path} is inside Toolcrib's home, which it manages itself. Choose another.`,
    )
  await mkdir(folder.path, { recursive: true }).catch((cause) => Promise.reject(unusable(folder, cause)))
  await saveExportFolder(store.database, owner, folder)
  return folder
}

const unusable = ({ name, path }: ExportFolder, cause: unknown): Refusal =>
  new Refusal(
    'conflict',
    `The export folder ${quote(name)}, ${path}, cannot be written to: ${messageOf(cause)}.`,
    { cause },
  )

/** Never replaces a file: a name that is taken gets a number. Gives the path. */
export async function sendTo(folder: ExportFolder, { filename, content }: Exported): Promise<string> {
  const partial = join(folder.path, `.toolcrib-${crypto.randomUUID()}`)
  try {
    await writeFile(partial, content instanceof Blob ? content.stream() : content, { flag: 'wx' })
    for (let copy = 1; ; copy++) {
      const path = join(folder.path, numbered(filename, copy))
      const reserved = await open(path, 'wx').catch((error) =>
        error.code === 'EEXIST' ? null : Promise.reject(error),
      )
      if (!reserved) continue
      await reserved.close()
      await rename(partial, path)
      return path
    }
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {})
    throw error instanceof Refusal ? error : unusable(folder, error)
  }
}
