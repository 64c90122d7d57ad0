import type { Apps } from '../apps/apps'
import type { Runs } from '../workflows/runs'
import type { WorkflowContext } from '../workflows/step'
import type { Workflows } from '../workflows/workflows'

export interface ScheduleContext extends WorkflowContext {
  workflows: Workflows
  runs: Runs
  apps: Apps
  /** The time in epoch milliseconds. */
  clock(): number
}

export function toTimestamp(time: number): string
export function toTimestamp(time: number | null): string | null
export function toTimestamp(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString()
}
