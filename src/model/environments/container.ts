import type { BaseEnvironment } from './base'

export interface ContainerEnvironment extends BaseEnvironment {
  kind: 'container'
}
