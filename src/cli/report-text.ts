import {
  type Check,
  type CheckStatus,
  countChecks,
  furtherDetails,
  needsAttention,
  type Report,
} from '../model/report'
import { counted } from '../model/wording'
import { indent, paragraphs } from './layout'
import { printableLine } from './printable'

const LABELS: Record<CheckStatus, string> = { pass: 'pass', warn: 'WARN', fail: 'FAIL', skip: 'skip' }

function checkText(check: Check): string {
  const { name, status, message } = check
  const details = furtherDetails(check)
  const line = `${LABELS[status]}  ${printableLine(`${name}: ${message}`)}`
  return details ? `${line}\n${indent(details, 8)}` : line
}

/** Every check that the report holds, then the verdict. */
export function reportText({ overall, checks, counts, warnings = [] }: Report): string {
  const { pass, warn, fail, skip } = counts ?? countChecks(checks)
  const tally = [counted(fail, 'failure'), counted(warn, 'warning')]
  if (counts) tally.push(`${pass} passed`, `${skip} skipped`)
  return paragraphs(
    checks.map(checkText).join('\n'),
    warnings.map(printableLine).join('\n'),
    `Overall: ${overall} (${tally.join(', ')})`,
  )
}

/** Only the checks that need attention. Empty when there are none. */
export function findingsText(report: Report): string {
  return report.checks.filter(needsAttention).map(checkText).join('\n')
}
