import type { BaseEnvironment } from './base'

export interface PythonEnvironment extends BaseEnvironment {
  kind: 'python'
  /** The interpreter that the version was checked with, such as `3.12.1`. */
  version: string
  /** Names the set of installed packages. Null when the standard library is enough. */
  key: string | null
  /** Whether `requirements.txt` is installed. */
  requirements: boolean
  network: boolean
  /** As in the request that made it, so that it is built again in the same way. */
  wheelsOnly?: true
}
