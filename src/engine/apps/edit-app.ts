import { editApp } from '../../formats/formats'
import { appUser, LOCAL_CALLER } from '../../model/caller'
import { APP_NAME, APP_NAME_RULE } from '../../model/environments/app'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { handOverHistory } from '../../store/hand-over'
import type { Engine } from '../engine'
import { withCopy } from '../packages/source-copy'
import type { FoundApp } from './apps'
import { activeVersion, refuseLive } from './controls'

export async function checkNewName({ store }: Engine, owner: string, name: string): Promise<void> {
  if (!APP_NAME.test(name))
    throw new Refusal('invalid', `${quote(name)} cannot name an app. Use ${APP_NAME_RULE}.`)
  const isTaken = (await store.packages.byName(owner, name)) ?? (await store.packages.appNamed(name))
  if (isTaken) {
    throw new Refusal('conflict', `A package named "${name}" is already here. Choose another name.`)
  }
}

/** A version never changes, so this deploys the active one again with another manifest. */
async function deployEdited(
  engine: Engine,
  app: FoundApp,
  name: string,
  edit?: (folder: string) => void,
): Promise<void> {
  const path = await engine.code.folderOf(activeVersion(app)?.checksum ?? '')
  await withCopy(engine, { kind: 'folder', path }, async (folder) => {
    edit?.(folder)
    await engine.deployer.deploy(
      { kind: 'folder', path: folder },
      // Its code stays as it was allowed.
      { owner: app.wish.record.owner, by: LOCAL_CALLER, as: 'release', newName: name },
    )
  })
}

export async function changeIcon(engine: Engine, app: FoundApp, icon: string): Promise<void> {
  refuseLive(app, 'takes its icon from there')
  if ([...new Intl.Segmenter().segment(icon)].length !== 1) {
    throw new Refusal('invalid', `${quote(icon)} is not one emoji. Give one, as in ?icon=🔩.`)
  }
  await deployEdited(engine, app, app.hosted.name, (folder) => editApp(folder, { icon }))
}

/** It keeps its versions, data, secrets, variables, logs and jobs. */
export async function renameApp(engine: Engine, app: FoundApp, name: string): Promise<void> {
  refuseLive(app, 'takes its name from there')
  const { record } = app.wish
  await checkNewName(engine, record.owner, name)
  const { apps, store, runtimes } = engine
  async function move(from: string, to: string): Promise<void> {
    await apps.forget(record.id, async () => {
      await store.packages.update(record.id, { name: to })
      runtimes.app.folders.rename(from, to)
      await engine.states.keeper.moveVariables(from, to)
      if (engine.settings.team) await handOverHistory(store.database, appUser(from), appUser(to))
    })
    apps.publish('app:delete', { ...record, name: from })
  }
  // The new name may be that of an app which another server has just removed.
  await apps.removals.carryOut()
  await move(record.name, name)
  try {
    await deployEdited(engine, app, name)
  } catch (error) {
    await move(name, record.name)
    await apps.changed(record.id)
    throw error
  }
}
