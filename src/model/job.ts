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

const LONGEST_ERROR_LINE = 1000

export function errorLine(error: JobError | null): string | null {
  if (!error) return null
  // An exception is known by its class. Our own messages are whole sentences, and need no label.
  const isException = error.traceback?.includes('Traceback') && error.type !== 'SystemExit'
  const line = (isException || error.error === '' ? `${error.type}: ${error.error}` : error.error).replace(
    /\s+/g,
    ' ',
  )
  return line.length > LONGEST_ERROR_LINE
    ? `${line.slice(0, LONGEST_ERROR_LINE)}…`
    : line.replace(/: $/, '').trim()
}

export type FileRole = 'inputs' | 'outputs' | 'artifacts'

/** A file's key as the rest of a URL's path. */
export const keyAsPath = (key: string): string =>
  key.toWellFormed().split('/').map(encodeURIComponent).join('/')

export const jobFileUri = (jobId: string, role: FileRole, key: string): string =>
  `/api/jobs/${jobId}/files/${role}/${keyAsPath(key)}`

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
