import type { BaseEnvironment } from './base'

export interface ServiceEnvironment extends BaseEnvironment {
  kind: 'service'
  /** The interpreter that the version was checked with, such as `3.12.1`. */
  version: string
  project: Project
  /** The optional groups that were on when `dependencies` were chosen. */
  groups: string[]
}

/** What a `pyproject.toml` asks to have installed. */
export interface Project {
  /** Such as `>=3.12`. */
  requiresPython: string | null
  /** As written, such as `uvicorn[standard]>=0.30`. */
  requirements: string[]
  /** The names in `[project.optional-dependencies]`, and in `[dependency-groups]`. */
  extras: string[]
  groups: string[]
  /** The same for projects that can share an environment. */
  key: string
  /** A dependency is a file or folder of the package. */
  readsPackage: boolean
}

/** How a function that is an HTTP service is started and called. */
export interface ServiceEntry {
  kind: 'service'
  /** A path in the package. */
  script: string
  transport: 'json' | 'multipart'
  /** How long the process may be idle. Null when it is pinned. */
  warmSeconds: number | null
  servesFiles: boolean
  /** The SHA-256 of what `/schema` should give, with its keys sorted. */
  schemaHash: string
}
