import type { Check, CheckStatus, Report } from '../model/report'
import { counted } from '../model/wording'
import { indent } from './layout'
import { printableLine } from './printable'

const LABELS: Record<CheckStatus, string> = { pass: 'pass', warn: 'WARN', fail: 'FAIL', skip: 'skip' }

function checkText({ name, status, message, details }: Check): string {
  const line = `${LABELS[status]}  ${printableLine(`${name}: ${message}`)}`
  return details ? `${line}\n${indent(details, 8)}` : line
}

function withStatus(report: Report, ...statuses: CheckStatus[]): Check[] {
  return report.checks.filter((check) => statuses.includes(check.status))
}

/** Every check, then the verdict. */
export function reportText(report: Report): string {
  const failures = counted(withStatus(report, 'fail').length, 'failure')
  const warnings = counted(withStatus(report, 'warn').length, 'warning')
  return [...report.checks.map(checkText), '', `Overall: ${report.overall} (${failures}, ${warnings})`].join(
    '\n',
  )
}

/** Only the checks that need attention. Empty when there are none. */
export function findingsText(report: Report): string {
  return withStatus(report, 'warn', 'fail').map(checkText).join('\n')
}
