import type { ReactNode } from 'react'
import { classes } from './classes'
import { TONE_FILL, TONE_TEXT, type Tone } from './tone'

export function Badge({
  tone = 'neutral',
  title,
  children,
}: {
  tone?: Tone
  title?: string
  children: ReactNode
}): ReactNode {
  return (
    <span
      title={title}
      className={classes(
        'inline-flex items-center gap-1 rounded px-1.5 py-0.5 text-xs font-medium whitespace-nowrap',
        TONE_FILL[tone],
        TONE_TEXT[tone],
      )}
    >
      {children}
    </span>
  )
}
