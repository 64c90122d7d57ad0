import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { editPackage, renamePackage } from '../../formats/formats'
import { checkPackageName } from '../../formats/names'
import { Refusal } from '../../model/refusal'
import { isSecretsFile } from '../../model/sharing'
import { packFolder } from '../../sources/pack'
import { indexHistoryAgain, nameIsTaken, savePackageName } from '../../store/rename-package'
import { isId } from '../../store/schema'
import type { Version } from '../../store/versions'
import { refuseLive } from '../apps/controls'
import { checkNewName, renameApp } from '../apps/edit-app'
import type { EngineContext } from '../context'
import type { Engine } from '../engine'
import { refuseIfDataElsewhere } from '../jobs/kinds'
import type { Deployment } from './deployer'
import type { Asker } from './examine'
import type { Found } from './registry'
import { withCopy } from './source-copy'

export interface RenamePlan {
  versions: number
  liveFolder: string | null
  carryOut(): Promise<void>
}

async function checkFree({ store }: EngineContext, owner: string, name: string): Promise<void> {
  checkPackageName(name)
  if (isId(name)) throw new Refusal('invalid', `"${name}" would be taken for an id. Choose another name.`)
  if (await store.packages.byName(owner, name)) throw nameIsTaken(name)
}

/** Refuses all that can be refused, and changes nothing yet. */
export async function planRename(
  engine: Engine,
  { record, pinned }: Found,
  name: string,
): Promise<RenamePlan> {
  const { store, live, watchers, runtimes, code, settings } = engine
  if (pinned)
    throw new Refusal(
      'invalid',
      `All versions share one name. Name the package as ${record.name}, with no version.`,
    )
  await checkFree(engine, record.owner, name)
  const liveFolder = live.stateOf(record.id)?.folder ?? null
  const releases = await store.versions.releases(record.id)
  const effects = {
    versions: releases.length,
    liveFolder,
  }
  // An app's folders and variables go by its name, and only its host can move them.
  if (await store.apps.get(record.id)) refuseIfDataElsewhere(store.peers)
  const app = await engine.apps.ofPackage(record.id)
  if (app) {
    refuseLive(app, 'takes its name from there')
    await checkNewName(engine, record.owner, name)
    return { ...effects, carryOut: () => renameApp(engine, app, name) }
  }
  const manifest =
    liveFolder &&
    (await withCopy(engine, { kind: 'folder', path: liveFolder }, (copy) =>
      editPackage(copy, { kind: 'rename', name }, settings.limits),
    ))
  async function save(as: string): Promise<void> {
    await savePackageName(store.database, record, as)
    store.versions.forget(record.id)
  }
  async function carryOut(): Promise<void> {
    await save(name)
    if (manifest) {
      try {
        writeFileSync(join(liveFolder, manifest.file), manifest.content)
      } catch (error) {
        await save(record.name)
        throw error
      }
      await live.settled(record.id)
    }
    // A warm service was told its old name.
    for (const { checksum } of releases) await runtimes.release(code.pathOf(checksum))
    await watchers.changed(record.id)
    await indexHistoryAgain(store.database, record.id)
  }
  return { ...effects, carryOut }
}

/** Lends a copy of a version's files, whose manifest has this name. */
export async function withFilesNamed<T>(
  context: EngineContext,
  version: Version,
  name: string,
  use: (folder: string) => Promise<T>,
): Promise<T> {
  const path = await context.code.folderOf(version.checksum)
  return withCopy(context, { kind: 'folder', path }, async (folder) => {
    await renamePackage(folder, name, context.settings.limits)
    return use(folder)
  })
}

/** A package of its own, with none of the secrets, lasting data and history. */
export async function forkVersion(
  engine: Engine,
  version: Version,
  name: string,
  asker: Asker,
): Promise<Deployment> {
  await checkFree(engine, asker.owner, name)
  const path = await engine.code.folderOf(version.checksum)
  return engine.deployer.deploy({ kind: 'folder', path }, { ...asker, as: 'release', newName: name })
}

/** Unlike a zip for sharing, it has the `data/` that the version ships. */
export function forkZip(context: EngineContext, version: Version, name: string): Promise<Blob> {
  return withFilesNamed(context, version, name, (folder) =>
    packFolder(folder, context.settings.limits, { leaveOut: isSecretsFile }),
  )
}
