import type { ReactNode } from 'react'
import type { Progress } from '../../model/job'
import { ProgressBar } from '../ui/ProgressBar'

export function ProgressView({
  progress,
  idleText,
}: {
  progress: Progress | null
  idleText: string
}): ReactNode {
  const { step = null, total = null, message = null } = progress ?? {}
  const percent = step !== null && total ? Math.min(100, Math.max(0, (100 * step) / total)) : undefined
  return (
    <div className="flex flex-col gap-2">
      <div className="flex justify-between gap-4">
        <span className="truncate">{message ?? idleText}</span>
        {step !== null && (
          <span className="shrink-0 text-muted">{total ? `${step} of ${total}` : `Step ${step}`}</span>
        )}
      </div>
      <ProgressBar label="Progress" percent={percent} />
    </div>
  )
}
