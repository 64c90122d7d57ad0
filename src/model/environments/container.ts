import type { BaseEnvironment } from './base'

/** One exact image. Nothing here names a tag that could move, or needs the engine that made it. */
export interface Image {
  /** The registry's digest of a pulled image, else the image's id. */
  digest: string
  /** The SHA-256 of its file system, which the store keeps as one archive. */
  archive: string
  /** Its `ENV`. */
  variables: Record<string, string>
  /** Its `WORKDIR`. */
  workingFolder: string
  /** As engines name it, such as `amd64`. */
  architecture: string
}

export interface ContainerEnvironment extends BaseEnvironment, Image {
  kind: 'container'
  network: boolean
}
