import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import { DataFolder } from '../../sources/data-folder'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'

/** Why a version's data cannot be changed, or null. */
export function whyReadOnly({ definition: { keepsData, name } }: Version): string | null {
  if (keepsData) return null
  return `${name} keeps no lasting data: its data/ is part of each version, so that a job can be repeated. Give the package's folder instead, and then deploy it.`
}

export function refuseReadOnly(version: Version): void {
  const reason = whyReadOnly(version)
  if (reason) throw new Refusal('conflict', reason)
}

/** The `data/` that a version's jobs see. */
export async function dataOf({ code, states }: EngineContext, version: Version): Promise<DataFolder> {
  const folder = await code.folderOf(version.checksum)
  return new DataFolder(
    version.definition.keepsData
      ? (await states.ofVersion(version, folder)).dataFolder
      : join(folder, 'data'),
  )
}

/** Afterwards no warm process that read the old data runs a job, and no cached result is reused. */
export async function changeData<T>(
  context: EngineContext,
  version: Version,
  change: (folder: DataFolder) => T | Promise<T>,
): Promise<T> {
  refuseReadOnly(version)
  const folder = await dataOf(context, version)
  try {
    return await change(folder)
  } finally {
    await context.states.changeSettings(version.packageId, { dataStamp: crypto.randomUUID() })
    await context.watchers.changed(version.packageId)
  }
}
