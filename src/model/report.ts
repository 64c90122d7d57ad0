import { writeJson } from './json'
import type { Value, Values } from './values/value'

export type CheckStatus = 'pass' | 'warn' | 'fail' | 'skip'

/** One place where an answer is not the known one. */
export interface Diff {
  /** The file of the known answer. */
  fixture: string
  output_key: string
  output_type: string
  comparator: string
  /** A long value is cut, and is then text. Null too where that side has nothing, as `metric` then says. */
  expected: Value
  actual: Value
  /** By how much, or in what way, they differ. */
  metric: string
  /** Such as `schedule.rows[2].balance`. */
  path: string
}

export interface Check {
  /** In snake case, such as `manifest_parses`. */
  name: string
  status: CheckStatus
  /** One line. */
  message: string
  /** Plain text for a fixed-width font: a line for each finding, a traceback, or the lines that fix it. */
  details: string | null
  diffs?: Diff[]
}

/** A file of known answers, as it would be with today's answers. The server writes none. */
export interface FixtureUpdate {
  /** In the package. */
  path: string
  content: string
  is_new: boolean
}

/** What was seen of a package while it was checked. */
export interface Observations {
  sample_inputs?: Values | null
  sample_output?: Value
  /** The end of what its process printed. */
  spawn_log?: string | null
  /** What deserves attention and belongs to no check, such as a secret that is not set. */
  warnings?: string[]
  fixture_updates?: FixtureUpdate[]
}

export interface Report extends Observations {
  overall: 'pass' | 'warn' | 'fail'
  checks: Check[]
  /** The package's name. */
  tool_id?: string | null
  /** Its folder, where it has one. */
  tool_path?: string | null
  timestamp?: string
  /** Only in a summary, whose `checks` are just those that warn or fail. */
  counts?: Record<CheckStatus, number>
}

/** Narrows a validation, or changes its aim. Its report is then not the package's. */
export interface Scope {
  /** Reports only the known answers, or what kept them from running. */
  referenceOnly?: boolean
  /** The path in the package of the one file of known answers to run. */
  fixture?: string
  /** Runs the known answers that have any of these. */
  tags?: string[]
  /** Proposes today's answers as the known ones. */
  updateFixtures?: boolean
}

export function toReport(checks: Check[]): Report {
  const has = (status: CheckStatus): boolean => checks.some((check) => check.status === status)
  return { overall: has('fail') ? 'fail' : has('warn') ? 'warn' : 'pass', checks }
}

export function needsAttention({ status }: Check): boolean {
  return status === 'warn' || status === 'fail'
}

/** The details to show under a check's message, which may have said their first line already. */
export function furtherDetails({ message, details }: Pick<Check, 'message' | 'details'>): string {
  const lines = details?.split('\n') ?? []
  return lines.slice(message.startsWith(lines[0] ?? '') ? 1 : 0).join('\n')
}

export function countChecks(checks: Check[]): Record<CheckStatus, number> {
  const counts = { pass: 0, warn: 0, fail: 0, skip: 0 }
  for (const { status } of checks) counts[status]++
  return counts
}

export function summarise({ sample_inputs, sample_output, spawn_log, checks, ...rest }: Report): Report {
  return { ...rest, counts: countChecks(checks), checks: checks.filter(needsAttention) }
}

/** Each side of a diff as JSON, or null where it has nothing. */
export function sidesOf({ expected, actual, metric }: Diff): {
  expected: string | null
  actual: string | null
} {
  return {
    expected: metric === 'not expected' ? null : writeJson(expected),
    actual: metric === 'missing' ? null : writeJson(actual),
  }
}
