import { getSystemErrorMap } from 'node:util'
import type { ErrorDetail } from '../api/schemas/common'
import { ApiError } from '../client/api-client'
import { DISK_FULL_REASON, isDiskFull } from '../model/full-disk'
import { asRefusal, messageOf } from '../model/refusal'
import { indent, paragraphs } from './layout'
import { printableText } from './printable'
import { findingsText } from './report-text'

export const EXIT = { success: 0, failed: 1, wrongCall: 2, interrupted: 130 } as const

export type ExitCode = (typeof EXIT)[keyof typeof EXIT]

/** Ends the command with this exit code. `detail` has the shape of the API's errors. */
export class Failure extends Error {
  readonly detail: ErrorDetail

  constructor(
    readonly exitCode: ExitCode,
    detail: string | ErrorDetail,
  ) {
    super(typeof detail === 'string' ? detail : detail.message)
    this.detail = typeof detail === 'string' ? { message: detail, problems: [] } : detail
  }
}

/** Why a file could not be used, without the code and call that the system's message has. */
export function systemReason(error: unknown): string {
  if (isDiskFull(error)) return DISK_FULL_REASON
  const { errno } = error as NodeJS.ErrnoException
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || messageOf(error)
}

/** The one place that decides what an error means to the caller. */
export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error
  if (error instanceof ApiError) {
    const callersFault = error.status < 500 && error.status !== 429 && !error.detail.report
    return new Failure(callersFault ? EXIT.wrongCall : EXIT.failed, error.detail)
  }
  const refusal = asRefusal(error)
  if (refusal) {
    const detail = { ...refusal.extra, message: refusal.message, problems: refusal.problems }
    const willPass = ['busy', 'unavailable', 'no_room'].includes(refusal.kind)
    return new Failure(willPass ? EXIT.failed : EXIT.wrongCall, detail)
  }
  const path = error instanceof Error && (error as NodeJS.ErrnoException).path
  if (path) return new Failure(EXIT.failed, `Cannot use ${path}: ${systemReason(error)}.`)
  if (process.env.TOOLCRIB_DEBUG) console.error(error)
  const reason = messageOf(error).replace(/\.$/, '')
  return new Failure(EXIT.failed, `Toolcrib failed unexpectedly: ${reason}. TOOLCRIB_DEBUG=1 shows where.`)
}

export function failureText({ message, problems, report }: ErrorDetail): string {
  if (report) {
    // The message quotes a failed check, which is shown above it already.
    const verdict = report.checks.reduce((rest, check) => rest.replace(check.message, ''), message)
    return paragraphs(findingsText(report), printableText(verdict).trim())
  }
  const lines = problems
    .filter((problem) => !message.includes(problem.message))
    .map(({ path, message }) => indent(message.includes(path) ? message : `${path}: ${message}`))
  return [printableText(message), ...lines].join('\n')
}
