import type { Limits } from '../model/limits'
import type { BlobStore } from '../store/blobs'
import type { AppSettings } from './app/app-settings'
import type { SandboxSupport } from './sandbox'
import type { Supervisor } from './supervisor'

export interface ContainerSettings {
  /** What builds and pulls images. */
  engine: 'auto' | 'podman' | 'docker' | 'off'
  /** What runs a container's jobs. Where there is no sandbox, the engine does. */
  jobs: 'sandbox' | 'engine'
}

/** What all runtimes share. */
export interface RuntimeContext {
  home: string
  /** This process's own folder, on the home's file system. It is emptied when the process is gone. */
  scratch: string
  /** A folder for Python environments that several homes use, in place of the home's own. */
  sharedEnvironments?: string
  limits: Limits
  supervisor: Supervisor
  sandbox(): Promise<SandboxSupport>
  warmProcesses: number
  warmSeconds: number
  containers: ContainerSettings
  apps: AppSettings
  /** The file systems of versions' images. */
  images: BlobStore
}
