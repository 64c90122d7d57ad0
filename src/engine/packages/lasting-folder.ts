import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname } from 'node:path'

/**
 * The folder that stays when a live folder's code is replaced. That is the folder itself, unless it is the link
 * `current` to one of the versions beside it, as on a Toes host: then it is the folder that holds them all.
 */
export function lastingFolder(liveFolder: string): string {
  if (basename(liveFolder) !== 'current' || !existsSync(liveFolder)) return liveFolder
  const [version, holder] = [realpathSync(liveFolder), dirname(liveFolder)]
  return basename(version) !== 'current' && dirname(version) === realpathSync(holder) ? holder : liveFolder
}
