import type { ReactNode } from 'react'
import { classes } from './classes'

/** It only pulses while the amount of work is unknown. */
export function ProgressBar({ label, percent }: { label: string; percent: number | undefined }): ReactNode {
  return (
    <div
      role="progressbar"
      aria-label={label}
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
  )
}
