import type { Limits } from '../model/limits'
import type { SandboxSupport } from './sandbox'
import type { Supervisor } from './supervisor'

/** What all runtimes share. */
export interface RuntimeContext {
  home: string
  /** This process's own folder, on the home's file system. It is emptied when the process is gone. */
  scratch: string
  limits: Limits
  supervisor: Supervisor
  sandbox(): Promise<SandboxSupport>
  warmProcesses: number
  warmSeconds: number
}
