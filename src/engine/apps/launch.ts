import type { AppTarget } from '../../runtimes/app/app-runtime'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import type { MaskedState } from '../packages/states'

/** A version with the secrets and variables of this moment. */
export interface Launch {
  name: string
  version: Version
  code: string
  state: MaskedState
  /** Differs between two launches when a process of one cannot stand for the other. */
  key: string
}

export async function planLaunch(
  { code, states, runtimes }: EngineContext,
  name: string,
  version: Version,
): Promise<Launch> {
  const folder = await code.folderOf(version.checksum)
  const state = await states.ofVersion(version, folder)
  const key = JSON.stringify([version.id, state.revision, runtimes.app.variablesOf(name, state)])
  return { name, version, code: folder, state, key }
}

/** Puts its files where apps and tools look for them. Throws a `Refusal`. */
export async function layOut(
  { runtimes: { app } }: EngineContext,
  { name, version, code, state }: Launch,
): Promise<AppTarget> {
  const { environment } = version.definition
  const folder = await app.installVersion(
    name,
    version.id,
    code,
    environment.kind === 'app' ? environment.lock : null,
  )
  const access = await app.accessFor?.(version.packageId)
  return {
    name,
    folder,
    access,
    state: { ...state, dataFolder: app.folders.linkData(name, state.dataFolder) },
  }
}
