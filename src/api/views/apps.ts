import { basename } from 'node:path'
import { visibleApps } from '../../engine/access/apps'
import type { FoundApp } from '../../engine/apps/apps'
import { activeVersion } from '../../engine/apps/controls'
import type { Engine } from '../../engine/engine'
import type { Caller } from '../../model/caller'
import { DEFAULT_APP_ICON } from '../../model/environments/app'
import type { App, AppVersion } from '../schemas/apps'

export function appView({ apps }: Engine, found: FoundApp): App {
  const { hosted, wish } = found
  const version = activeVersion(found)
  const app = hosted.serving?.app
  return {
    name: hosted.name,
    state: wish.fault === null ? hosted.state : 'invalid',
    icon: version?.definition.icon ?? DEFAULT_APP_ICON,
    tool: version?.definition.app?.tool || undefined,
    port: app?.process.port,
    pid: app?.process.pid,
    started: app?.startedAt,
    error: wish.fault ?? hosted.error ?? undefined,
    url: apps.urlOf(hosted.name),
    description: version?.definition.description ?? '',
    package_id: wish.record.id,
    version: version?.version ?? null,
    stopped_by_hand: wish.isStopped,
    live_folder: wish.liveFolder,
  }
}

export async function appOfPackage(engine: Engine, packageId: string): Promise<App | null> {
  const found = await engine.apps.ofPackage(packageId)
  return found && appView(engine, found)
}

/** Like any archived package, an archived app runs and is not listed. */
export async function appList(engine: Engine, caller: Caller): Promise<App[]> {
  const listed = (await visibleApps(engine, caller)).filter(({ wish }) => !wish.record.is_archived)
  return listed.map((found) => appView(engine, found))
}

export async function appVersions({ store, runtimes }: Engine, found: FoundApp): Promise<AppVersion[]> {
  const folders = runtimes.app.folders.versionsOf(found.hosted.name)
  const views: AppVersion[] = []
  for (const { id, is_yanked } of await store.versions.releases(found.wish.record.id)) {
    const version = await store.versions.get(id)
    if (!version?.definition.app) continue
    views.push({
      version: version.version,
      version_id: id,
      created: Date.parse(version.createdAt),
      origin: version.origin,
      is_active: id === activeVersion(found)?.id,
      is_yanked: is_yanked === 1,
      folder: basename(folders.get(id) ?? '') || null,
    })
  }
  return views
}
