import { LOCAL_CALLER } from '../model/caller'
import type { Runtimes } from '../runtimes/runtimes'
import type { Store } from '../store/store'
import type { Access } from './access/access'
import type { CodeCache } from './packages/code-cache'
import type { PackageWatchers } from './packages/package-watchers'
import type { PackageStates } from './packages/states'
import type { Settings } from './settings'

/** What the engine's parts share. */
export interface EngineContext {
  settings: Settings
  store: Store
  access: Access
  runtimes: Runtimes
  code: CodeCache
  states: PackageStates
  watchers: PackageWatchers
  /** Tells the operator of a fault that no caller is waiting to hear about. */
  onFault(error: unknown): void
}

/** The one user of local mode. */
export const LOCAL_USER = LOCAL_CALLER.user
