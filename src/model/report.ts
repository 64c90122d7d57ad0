export type CheckStatus = 'pass' | 'warn' | 'fail' | 'skip'

export interface Check {
  /** In snake case, such as `manifest_parses`. */
  name: string
  status: CheckStatus
  /** One line. */
  message: string
  /** Plain text for a fixed-width font: a line for each finding, a traceback, or the lines that fix it. */
  details: string | null
}

export interface Report {
  overall: 'pass' | 'warn' | 'fail'
  checks: Check[]
}

export function toReport(checks: Check[]): Report {
  const has = (status: CheckStatus): boolean => checks.some((check) => check.status === status)
  return { overall: has('fail') ? 'fail' : has('warn') ? 'warn' : 'pass', checks }
}
