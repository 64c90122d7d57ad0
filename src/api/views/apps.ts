import { basename } from 'node:path'
import { visibleApps } from '../../engine/access/apps'
import type { FoundApp } from '../../engine/apps/apps'
import { activeVersion } from '../../engine/apps/controls'
import type { Engine } from '../../engine/engine'
import { mayControl } from '../../model/access'
import type { Caller } from '../../model/caller'
import { DEFAULT_APP_ICON } from '../../model/environments/app'
import type { App, AppVersion } from '../schemas/apps'
import { folderView } from './access'

/** The cause may quote the app's log, or a path on the server. */
const FAULT_FOR_VISITORS = 'Something is wrong with this app. Those who manage it can see what.'

export function appView({ apps }: Engine, found: FoundApp, caller: Caller): App {
  const { hosted, wish } = found
  const version = activeVersion(found)
  const app = hosted.serving?.app
  const fault = wish.fault ?? hosted.error ?? undefined
  return {
    name: hosted.name,
    state: wish.fault === null ? hosted.state : 'invalid',
    icon: version?.definition.icon ?? DEFAULT_APP_ICON,
    tool: version?.definition.app?.tool || undefined,
    port: app?.process.port,
    pid: app?.process.pid,
    started: app?.startedAt,
    error: fault && (mayControl(caller, wish.record) ? fault : FAULT_FOR_VISITORS),
    url: apps.urlOf(hosted.name),
    description: version?.definition.description ?? '',
    package_id: wish.record.id,
    version: version?.version ?? null,
    stopped_by_hand: wish.isStopped,
    live_folder: folderView(wish.liveFolder, wish.record, caller),
  }
}

export async function appOfPackage(engine: Engine, packageId: string, caller: Caller): Promise<App | null> {
  const found = await engine.apps.ofPackage(packageId)
  return found && appView(engine, found, caller)
}

/** Like any archived package, an archived app runs and is not listed. */
export async function appList(engine: Engine, caller: Caller): Promise<App[]> {
  const listed = (await visibleApps(engine, caller)).filter(({ wish }) => !wish.record.is_archived)
  return listed.map((found) => appView(engine, found, caller))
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
