import type { FiringStatus, IfMissed, ScheduleKind, Trigger } from '../../model/schedules/firing'

type Json = string

export interface ScheduleTables {
  schedules: {
    id: string
    owner: string
    kind: ScheduleKind
    /** For an app's cron job, the name of its file without `.ts`. */
    name: string
    package_id: string | null
    workflow_id: string | null
    /** Null follows the newest version. */
    version_id: string | null
    function_name: string | null
    /** Null for a cron file whose schedule has never been read. */
    cron: string | null
    time_zone: string
    if_missed: IfMissed
    is_paused: 0 | 1
    next_at: string | null
    created_at: string
    /** Why a cron file cannot run. */
    fault: Json | null
    /** By port, as in the table of jobs. These uploads must outlive the jobs that used them. */
    input_files: Json
    given_inputs: Json
    /** What a bare number meant in each input when the schedule was made. */
    input_units: Json
  }
  schedule_firings: {
    id: string
    schedule_id: string
    triggered_by: Trigger
    /** Null for one started by hand. */
    due_at: string | null
    status: FiringStatus
    /** The process that claimed it. */
    worker: string
    started_at: string
    duration_ms: number | null
    version: string | null
    job_id: string | null
    run_id: string | null
    exit_code: number | null
    error: Json | null
    output: Json | null
  }
}
