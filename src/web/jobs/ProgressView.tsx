import type { ReactNode } from 'react'
import type { Progress } from '../../model/job'
import { classes } from '../ui/classes'

/** A bar, which only pulses while the amount of work is unknown. */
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
      <div
        role="progressbar"
        aria-label="Progress"
        aria-valuenow={percent && Math.round(percent)}
        className="h-1.5 overflow-hidden rounded-full bg-sunken"
      >
        <div
          style={{ width: `${percent ?? 100}%` }}
          className={classes(
            'h-full',
            percent === undefined ? 'bg-accent/40 motion-safe:animate-pulse' : 'bg-accent',
          )}
        />
      </div>
    </div>
  )
}
