import type { ReactNode } from 'react'
import type { Report } from '../../model/report'
import { CodeBlock } from '../ui/CodeBlock'
import { humanize } from '../ui/format'
import { CheckIcon } from './CheckIcon'

const WORST_FIRST = ['fail', 'warn', 'pass', 'skip']

export function ReportView({ report }: { report: Report }): ReactNode {
  const checks = report.checks.toSorted(
    (a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status),
  )
  return (
    <ul className="divide-y">
      {checks.map(({ name, status, message, details }) => (
        <li
          key={`${name} ${message}`}
          className="grid gap-x-4 gap-y-1 px-4 py-2.5 sm:grid-cols-[13rem_minmax(0,1fr)]"
        >
          <div className="flex h-fit items-center gap-2 font-medium">
            <CheckIcon status={status} />
            {humanize(name)}
          </div>
          <div className="flex min-w-0 flex-col gap-2">
            <p className={status === 'pass' || status === 'skip' ? 'text-muted' : undefined}>{message}</p>
            {details && (
              <details open={status === 'fail' || status === 'warn'}>
                <summary className="mb-1 w-fit text-xs text-muted">Details</summary>
                <CodeBlock name={`the details of ${name}`}>{details}</CodeBlock>
              </details>
            )}
          </div>
        </li>
      ))}
    </ul>
  )
}
