import type { RunStatus } from '../../api/schemas/workflows'

export const RUN_STATUSES: RunStatus[] = ['pending', 'running', 'completed', 'failed', 'cancelled']

export function isLive(status: RunStatus): boolean {
  return status === 'pending' || status === 'running'
}
