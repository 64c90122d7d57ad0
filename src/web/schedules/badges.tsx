import type { ReactNode } from 'react'
import type { ScheduleView } from '../../api/schemas/schedules'
import type { FiringStatus } from '../../model/schedules/firing'
import { JobStatusBadge } from '../jobs/JobStatusBadge'
import { Badge } from '../ui/Badge'

export function FiringBadge({ status }: { status: FiringStatus }): ReactNode {
  if (status === 'skipped') return <Badge>Skipped</Badge>
  if (status === 'missed') return <Badge tone="warn">Missed</Badge>
  if (status === 'interrupted') return <Badge tone="warn">Interrupted</Badge>
  return <JobStatusBadge status={status} />
}

export function StateBadge({ schedule: { state, error } }: { schedule: ScheduleView }): ReactNode {
  if (state === 'running') return <JobStatusBadge status="running" />
  if (state === 'idle') return <Badge>Idle</Badge>
  return error ? <Badge tone="bad">Disabled</Badge> : <Badge tone="warn">Paused</Badge>
}
