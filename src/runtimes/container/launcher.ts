import type { Resources } from '../../model/definition'
import type { ContainerEnvironment, Image } from '../../model/environments/container'
import { contractVariables, machineVariables } from '../job-variables'
import type { Supervised } from '../supervisor'
import type { Workspace } from '../workspace/workspace'
import { WORKSPACE } from './mount-points'

/** What engines give an image that sets none. */
const DEFAULT_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin'

export interface LaunchRequest {
  environment: ContainerEnvironment
  argv: string[]
  resources: Resources
  secrets: Record<string, string>
  workspace: Workspace
}

export interface Exit {
  /** 128 plus its number for a signal, as a shell has it. Null when the process was killed from outside. */
  code: number | null
  outOfMemory: boolean
}

export interface ContainerProcess extends Supervised {
  stdout: ReadableStream<Uint8Array>
  stderr: ReadableStream<Uint8Array>
  /** Rejects when the entrypoint never started. */
  exited: Promise<Exit>
}

export interface Launch {
  /** For the job's record. */
  interpreter: string
  /** `notAfter` is what `Task.beforeStart` gave. */
  start(notAfter?: number): ContainerProcess
  /** Follows every launch, started or not. */
  dispose(): Promise<void>
}

/** One way to run an entrypoint. It does what is slow before the job's time starts to count. */
export type Launcher = (request: LaunchRequest) => Promise<Launch>

export const pathOf = ({ variables }: Image): string => variables.PATH ?? DEFAULT_PATH

/** The job's environment, but for its secrets. The image's `ENV` wins over all but the contract. */
export function variablesOf({ environment, resources }: LaunchRequest): Record<string, string> {
  return {
    ...machineVariables(resources),
    PATH: pathOf(environment),
    HOME: '/tmp',
    ...environment.variables,
    ...contractVariables(resources, WORKSPACE),
  }
}
