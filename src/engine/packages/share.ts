import { identifyPackage, screenArchive } from '../../formats/formats'
import type { Limits } from '../../model/limits'
import { type SharePlan, staysBehind } from '../../model/sharing'
import { selectFolderFiles } from '../../sources/folder'
import { packFolder } from '../../sources/pack'

/** Reads only the manifest: a package that fails its checks can be passed on too, to be mended. */
export async function planShare(folder: string, limits: Limits): Promise<SharePlan> {
  const { name, version, keepsData } = await identifyPackage(folder, limits)
  const files = await selectFolderFiles(folder, limits, (path) => staysBehind(path, keepsData))
  const refused = screenArchive(files.map(({ path }) => ({ path: `${name}/${path}`, kind: 'file' })))
  return {
    filename: `${name}-${version?.replace(/[^\w.+-]+/g, '_').slice(0, 60) || '0.0.0'}.zip`,
    folder: name,
    without_data: keepsData,
    warnings: refused.map(({ message }) => message),
  }
}

export async function share(folder: string, limits: Limits): Promise<{ filename: string; zip: Blob }> {
  const plan = await planShare(folder, limits)
  const leaveOut = (path: string): boolean => staysBehind(path, plan.without_data)
  return {
    filename: plan.filename,
    zip: await packFolder(folder, limits, { wrapper: plan.folder, leaveOut }),
  }
}
