import type { PackageView } from '../api/schemas/packages'

/** Such as `ready`, `ready, archived`, or an app's `running`. */
export function packageState(found: PackageView): string {
  const marks = [found.live_folder && 'live', found.is_archived && 'archived', found.is_yanked && 'yanked']
  return [found.app?.state ?? found.status, ...marks].filter(Boolean).join(', ')
}
