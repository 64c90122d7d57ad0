import { existsSync, mkdtempSync, renameSync, statSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { installedIn } from '../../runtimes/python/environments'
import { namesIn } from '../../store/keeping/blob-holds'
import { versionIds } from '../../store/keeping/usage'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { versionsOf } from './disk-use'
import { treeSize } from './tree-size'

export interface Freed {
  count: number
  bytes: number
}

/** A deploy, or a check, may have chosen an environment that no version names yet. Each has a private copy. */
export function isCheckingPackages({ store: { presence } }: EngineContext): boolean {
  return (
    presence.others().length > 0 || namesIn(presence.scratch).some((name) => /^(source|check)-/.test(name))
  )
}

/**
 * Removes the Python environments and laid-out code that no version needs. With `ifGone` it removes nothing, and
 * tells what it would without those versions.
 */
export async function pruneCaches(
  context: EngineContext,
  before: string,
  ifGone?: Set<string>,
): Promise<Freed> {
  const { store, settings, runtimes, code, states } = context
  const freed = { count: 0, bytes: 0 }
  const all = await versionsOf(store)
  const versions = all.filter(({ id }) => !ifGone?.has(id))
  const known = new Set(all.map(({ id }) => id))
  const checksums = new Set(versions.map(({ checksum }) => checksum))
  const codes = namesIn(join(settings.home, 'code')).filter((name) => !checksums.has(name))
  const withGroups = new Set<string>()
  for (const id of new Set(versions.map(({ packageId }) => packageId)))
    if ((await states.settingsOf(id)).dependencyGroups.length > 0) withGroups.add(id)
  const environments = namesIn(join(settings.home, 'environments'))
    .map((name) => join(settings.home, 'environments', name))
    .filter((path) => isOld(path, before) && !versions.some(runsIn(path, withGroups)))

  const bin = mkdtempSync(join(store.presence.scratch, 'pruned-'))
  const checksumAt = new Map(codes.map((checksum) => [code.pathOf(checksum), checksum]))
  for (const path of [...checksumAt.keys(), ...environments]) {
    const checksum = checksumAt.get(path)
    const bytes = await treeSize([path])
    if (checksum && !ifGone) await runtimes.release(path)
    // Nothing is awaited from this look until the folder is out of the way.
    const hasNewVersion = (await versionIds(store.database)).some((id) => !known.has(id))
    if (hasNewVersion || isCheckingPackages(context)) break
    if (!ifGone && existsSync(path)) renameSync(path, join(bin, String(freed.count)))
    if (!ifGone && checksum) code.evict(checksum)
    freed.count++
    freed.bytes += bytes
  }
  await rm(bin, { recursive: true, force: true })
  return freed
}

const isOld = (path: string, before: string): boolean => statSync(path).mtime.toISOString() < before

/** With optional groups turned on, a version's environment holds more than the version lists. */
function runsIn(environment: string, withGroups: Set<string>): (version: Version) => boolean {
  let installed: Set<string>
  try {
    installed = new Set(installedIn(environment))
  } catch {
    return () => true // Not an environment of ours, so not ours to remove.
  }
  return ({ packageId, definition }) => {
    if (!('dependencies' in definition.environment)) return false
    const { dependencies } = definition.environment
    if (!dependencies.every((dependency) => installed.has(dependency))) return false
    return dependencies.length === installed.size || withGroups.has(packageId)
  }
}
