import { Ban, CircleCheck, CircleX, Clock, LoaderCircle, type LucideIcon, TimerOff } from 'lucide-react'
import type { ReactNode } from 'react'
import type { JobStatus } from '../../model/job'
import { Badge } from '../ui/Badge'
import type { Tone } from '../ui/tone'

export const STATUS_LOOKS: Record<JobStatus, { word: string; tone: Tone; icon: LucideIcon }> = {
  pending: { word: 'Waiting', tone: 'neutral', icon: Clock },
  running: { word: 'Running', tone: 'accent', icon: LoaderCircle },
  completed: { word: 'Completed', tone: 'good', icon: CircleCheck },
  failed: { word: 'Failed', tone: 'bad', icon: CircleX },
  timeout: { word: 'Timed out', tone: 'bad', icon: TimerOff },
  cancelled: { word: 'Cancelled', tone: 'neutral', icon: Ban },
}

export function JobStatusBadge({ status }: { status: JobStatus }): ReactNode {
  const { word, tone, icon: Icon } = STATUS_LOOKS[status]
  return (
    <Badge tone={tone}>
      <Icon size={12} className={status === 'running' ? 'motion-safe:animate-spin' : undefined} />
      {word}
    </Badge>
  )
}
