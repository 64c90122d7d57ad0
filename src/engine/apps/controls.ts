import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import type { Version } from '../../store/versions'
import type { Engine } from '../engine'
import type { FoundApp } from './apps'

/** What serves, or else what would. */
export function activeVersion({ hosted, wish }: FoundApp): Version | undefined {
  return wish.versions.length === 0 ? undefined : (hosted.serving?.launch.version ?? wish.versions[0])
}

export async function startApp(engine: Engine, app: FoundApp, reason: 'asked' | 'restart'): Promise<void> {
  await engine.store.apps.save(app.wish.record, { is_stopped: 0 })
  await reloadIfBroken(engine, app)
  await engine.apps.settle(app, reason)
}

export async function stopApp({ store, apps }: Engine, app: FoundApp): Promise<void> {
  await store.apps.save(app.wish.record, { is_stopped: 1 })
  app.hosted.interrupt()
  await apps.settle(app, 'asked')
}

/** A live folder may have failed for a reason outside it, such as a missing variable. */
export async function reloadIfBroken({ live }: Engine, { wish }: FoundApp): Promise<void> {
  if (wish.fault === null) return
  live.reload(wish.record.id)
  await live.settled(wish.record.id)
}

/** To the version with this label, or else to the one before the active one. It holds until the next deploy. */
export async function rollBack({ store, apps }: Engine, app: FoundApp, label?: string): Promise<void> {
  refuseLive(app, 'has no versions to roll back to')
  const { record } = app.wish
  const releases = await store.versions.releases(record.id)
  const active = activeVersion(app)
  const older = releases.slice(releases.findIndex(({ id }) => id === active?.id) + 1)
  const chosen =
    label === undefined
      ? older.find((release) => !release.is_yanked)
      : releases.find(({ version }) => version === label)
  if (!chosen || chosen.is_yanked || !(await store.versions.get(chosen.id))?.definition.app) {
    const usable = releases.flatMap((release) => (release.is_yanked ? [] : release.version)).slice(0, 10)
    const missing = label === undefined ? `before ${active?.version}` : quote(label)
    throw new Refusal(
      'invalid',
      `${record.name} has no version ${missing} to roll back to. It has: ${usable.join(', ')}.`,
    )
  }
  const before = (await store.apps.get(record.id))?.pinned_version_id ?? null
  await store.apps.save(record, { pinned_version_id: chosen.id })
  try {
    await apps.settle(app, 'asked')
  } catch (error) {
    await store.apps.save(record, { pinned_version_id: before })
    await apps.changed(record.id)
    throw error
  }
}

export function refuseLive({ wish: { record, liveFolder } }: FoundApp, predicate: string): void {
  if (liveFolder === null) return
  throw new Refusal(
    'conflict',
    `${record.name} is served from ${liveFolder}, and ${predicate}. Change the folder.`,
  )
}
