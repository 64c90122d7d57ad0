import type { PlanNode } from '../../../model/workflows/plan-types'
import { functionTitle } from '../../ui/format'

/** As on its card. */
export function titleOfStep({ key, label }: PlanNode): string {
  return label === key ? functionTitle(key) : label
}
