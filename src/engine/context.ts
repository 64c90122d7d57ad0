import { LOCAL_CALLER } from '../model/caller'
import type { Runtimes } from '../runtimes/runtimes'
import type { Job } from '../store/job-record'
import type { Store } from '../store/store'
import type { Version } from '../store/versions'
import type { Access } from './access/access'
import type { CodeCache } from './packages/code-cache'
import type { PackageWatchers } from './packages/package-watchers'
import type { PackageStates } from './packages/states'
import type { Settings } from './settings'

/** Keeps the metrics and the log of a server or a worker. */
export interface Observer {
  readonly isWatching: boolean
  /** Called in the process that recorded the end. There is no version if it has just been removed. */
  jobEnded(job: Job, version: Version | undefined): void
  /** True when it has told the operator. */
  fault(error: unknown): boolean
}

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
  onJobEnded(job: Job): void
}

/** The one user of local mode. */
export const LOCAL_USER = LOCAL_CALLER.user
