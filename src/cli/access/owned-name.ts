import { existsSync } from 'node:fs'
import { splitOwner } from '../../model/access'
import { OWNER_NAME } from '../../model/caller'

/** Whether a target is `owner/name` rather than a path. Where a folder has the owner's name, it is a path. */
export function isOwnedName(target: string): boolean {
  const { owner, name } = splitOwner(target)
  if (owner === undefined || !OWNER_NAME.test(owner) || existsSync(owner)) return false
  return /^[^/\\.][^/\\]*$/.test(name) && !/\.(zip|ya?ml|json)$/i.test(name)
}
