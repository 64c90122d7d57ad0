import { constants, symlinkSync, writeFileSync } from 'node:fs'
import { chmod, copyFile } from 'node:fs/promises'
import { join } from 'node:path'
import { changeEnvFile } from '../../model/env-file'
import type { Limits } from '../../model/limits'
import { listPackageFiles, makeFolders } from '../../sources/folder'
import { modeOf } from '../../sources/select-files'
import type { PackageState } from '../runtime'

/** A larger file, such as a model's weights, would make each start slow. */
const LARGEST_COPIED_BYTES = 4 * 1024 * 1024

/** A file or folder that appears in the tool's folder without being copied there. */
export interface Borrowed {
  source: string
  /** From the top of the tool's folder. */
  path: string
  writable: boolean
}

/**
 * Makes the folder that one process runs in. Tools write caches and logs beside their code, and a version never
 * changes, so each process gets a copy that goes when it does.
 */
export async function layOutFolder(
  version: string,
  copy: string,
  { dataFolder, secrets }: PackageState,
  limits: Limits,
): Promise<Borrowed[]> {
  const files = (await listPackageFiles(version, limits)).filter(({ path }) => !/^data(\/|$)/.test(path))
  const borrowed: Borrowed[] = [{ source: dataFolder, path: 'data', writable: true }]
  await makeFolders(copy, files)
  for (const file of files) {
    const [source, target] = [join(version, file.path), join(copy, file.path)]
    if (file.size > LARGEST_COPIED_BYTES) {
      borrowed.push({ source, path: file.path, writable: false })
      continue
    }
    await copyFile(source, target, constants.COPYFILE_FICLONE)
    await chmod(target, file.path.endsWith('.py') ? modeOf(file) & 0o555 : modeOf(file))
  }
  const lines = Object.entries(secrets).map(([key, value]) => changeEnvFile('', key, value))
  writeFileSync(join(copy, '.env'), lines.join(''), { mode: 0o400 })
  return borrowed
}

/** Where there is no sandbox to mount them. */
export function linkBorrowed(copy: string, borrowed: Borrowed[]): void {
  for (const { source, path } of borrowed) symlinkSync(source, join(copy, path))
}
