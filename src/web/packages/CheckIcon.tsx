import { CircleCheck, CircleMinus, CircleX, type LucideIcon, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import type { CheckStatus } from '../../model/report'
import { TONE_TEXT, type Tone } from '../ui/tone'

export const CHECK_LOOKS: Record<CheckStatus, { word: string; tone: Tone; icon: LucideIcon }> = {
  pass: { word: 'Passed', tone: 'good', icon: CircleCheck },
  warn: { word: 'Warnings', tone: 'warn', icon: TriangleAlert },
  fail: { word: 'Failed', tone: 'bad', icon: CircleX },
  skip: { word: 'Skipped', tone: 'neutral', icon: CircleMinus },
}

export function CheckIcon({ status, size = 16 }: { status: CheckStatus; size?: number }): ReactNode {
  const { word, tone, icon: Icon } = CHECK_LOOKS[status]
  return <Icon role="img" aria-label={word} size={size} className={`shrink-0 ${TONE_TEXT[tone]}`} />
}
