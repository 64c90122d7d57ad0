import type { SweepSummary } from '../../../api/schemas/sweeps'
import { counted } from '../../../model/wording'

export const countText = (count: number): string => count.toLocaleString('en-US')

export const rowsText = (count: number): string => `${countText(count)} ${count === 1 ? 'row' : 'rows'}`

export function progressText({ total, completed, failed, is_seek }: SweepSummary): string {
  if (is_seek) return `Goal seek, ${counted(completed + failed, 'run')}`
  const done = completed === total ? rowsText(total) : `${countText(completed)} of ${rowsText(total)}`
  return `${done} completed${failed > 0 ? `, ${countText(failed)} failed` : ''}`
}
