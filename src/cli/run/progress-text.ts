import type { Progress } from '../../model/job'
import { printableLine } from '../printable'

const BAR_WIDTH = 20

/** Such as `[#####---------------] 1/4 meshing`. */
export function progressText({ step, total, message }: Progress): string {
  const parts: string[] = []
  if (step !== null && total !== null && total > 0) {
    const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, step / total)))
    parts.push(`[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${step}/${total}`)
  } else if (step !== null) parts.push(`Step ${step}`)
  if (message) parts.push(printableLine(message))
  return parts.join(' ') || 'Running'
}
