import { CircleCheck, CircleX, Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { classes } from './classes'
import { TONE_FILL, TONE_TEXT, type Tone } from './tone'

const ICONS = { neutral: Info, accent: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleX }

interface NoticeProps {
  tone?: Tone
  action?: ReactNode
  children: ReactNode
}

export function Notice({ tone = 'neutral', action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone]
  return (
    <div
      role={tone === 'bad' ? 'alert' : 'status'}
      className={classes(
        'flex flex-wrap items-center gap-x-3 gap-y-2 rounded-md px-3 py-2.5',
        TONE_FILL[tone],
      )}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2">
        <Icon size={16} className={classes('mt-0.5 shrink-0', TONE_TEXT[tone])} />
        <div className="min-w-0 flex-1 whitespace-pre-line">{children}</div>
      </div>
      {action}
    </div>
  )
}
