import { offersApp } from '../../formats/formats'
import { APP_NAME } from '../../model/environments/app'
import type { PackageRecord } from '../../store/packages'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import type { LiveFolders } from '../packages/live-folders'

/** What an app should be doing, by the records. */
export interface Wish {
  record: PackageRecord
  /** The version to run, and then the one to fall back on. None for a live folder that does not load. */
  versions: Version[]
  /** Why there is no version. */
  fault: string | null
  isStopped: boolean
  liveFolder: string | null
}

/** Null when the package offers no app, or no longer does. */
export async function readWish(
  { store }: EngineContext,
  live: LiveFolders,
  packageId: string,
): Promise<Wish | null> {
  const record = await store.packages.byId(packageId)
  if (!record || !APP_NAME.test(record.name)) return null
  const row = await store.apps.get(packageId)
  const wish = { record, fault: null, isStopped: row?.is_stopped === 1, liveFolder: null }
  const served = live.stateOf(packageId)
  if (served) {
    const { version, folder, refusal } = served
    if (version ? !version.definition.app : !offersApp(folder)) return null
    return {
      ...wish,
      versions: version ? [version] : [],
      fault: refusal?.message ?? null,
      liveFolder: folder,
    }
  }

  async function usable(id: string | null | undefined): Promise<Version | undefined> {
    const version = id ? await store.versions.get(id) : undefined
    return version?.definition.app && !(await store.versions.stateOf(version.id)).isYanked
      ? version
      : undefined
  }
  const wanted = (await usable(row?.pinned_version_id)) ?? (await usable(record.latest_version_id))
  if (!wanted) return null
  const fallback = row?.served_version_id === wanted.id ? undefined : await usable(row?.served_version_id)
  return { ...wish, versions: fallback ? [wanted, fallback] : [wanted] }
}
