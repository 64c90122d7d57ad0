import type { SweepSummary } from '../../../api/schemas/sweeps'
import { counted, grouped } from '../../../model/wording'

export const rowsText = (count: number): string => `${grouped(count)} ${count === 1 ? 'row' : 'rows'}`

export function progressText({ total, completed, failed, is_seek }: SweepSummary): string {
  if (is_seek) return `Goal seek, ${counted(completed + failed, 'run')}`
  const done = completed === total ? rowsText(total) : `${grouped(completed)} of ${rowsText(total)}`
  return `${done} completed${failed > 0 ? `, ${grouped(failed)} failed` : ''}`
}
