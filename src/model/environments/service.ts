import type { BaseEnvironment } from './base'

export interface ServiceEnvironment extends BaseEnvironment {
  kind: 'service'
}
