import type { PackageView } from '../api/schemas/packages'

/** Such as `ready` or `ready, archived`. */
export function packageState(found: PackageView): string {
  const marks = [found.live_folder && 'live', found.is_archived && 'archived', found.is_yanked && 'yanked']
  return [found.status, ...marks].filter(Boolean).join(', ')
}
