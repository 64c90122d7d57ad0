export const JOB_STATUSES = ['pending', 'running', 'completed', 'failed', 'timeout', 'cancelled'] as const

export type JobStatus = (typeof JOB_STATUSES)[number]
export type EndedStatus = Exclude<JobStatus, 'pending' | 'running'>

export function hasEnded(status: JobStatus): status is EndedStatus {
  return status !== 'pending' && status !== 'running'
}

export interface JobError {
  error: string
  /** The exception's class, or a name of ours such as `Timeout`. */
  type: string
  traceback: string | null
}

export interface LogEntry {
  kind: 'stdout' | 'stderr'
  chunk: string
}

export interface Progress {
  step: number | null
  total: number | null
  message: string | null
}

/** The error type of a job that ended through no fault of its own. Such a job may be run again. */
export const INTERRUPTED = 'Interrupted'
