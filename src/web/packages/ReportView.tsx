import type { ReactNode } from 'react'
import { writeJson } from '../../model/json'
import { type Check, furtherDetails, needsAttention, type Report } from '../../model/report'
import { CodeBlock } from '../ui/CodeBlock'
import { humanize } from '../ui/format'
import { Notice } from '../ui/Notice'
import { CheckIcon } from './CheckIcon'
import { ReportDiffs } from './ReportDiffs'

const WORST_FIRST = ['fail', 'warn', 'pass', 'skip']

export function ReportView({ report }: { report: Report }): ReactNode {
  const checks = report.checks.toSorted(
    (a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status),
  )
  return (
    <>
      {report.warnings?.map((warning) => (
        <div key={warning} className="border-b px-4 py-2.5">
          <Notice tone="warn">{warning}</Notice>
        </div>
      ))}
      <ul className="divide-y">
        {checks.map((check) => (
          <CheckRow key={`${check.name} ${check.message}`} check={check} />
        ))}
      </ul>
      <Observed report={report} />
    </>
  )
}

function CheckRow({ check }: { check: Check }): ReactNode {
  const { name, status, message, diffs } = check
  const details = furtherDetails(check)
  return (
    <li className="grid gap-x-4 gap-y-2 px-4 py-2.5 sm:grid-cols-[14rem_minmax(0,1fr)]">
      <div className="flex h-fit items-center gap-2 font-medium">
        <CheckIcon status={status} />
        {humanize(name)}
      </div>
      <div className="flex min-w-0 flex-col gap-2">
        <p className={needsAttention(check) ? 'wrap-anywhere' : 'text-muted'}>{message}</p>
        {details && (
          // The table below says the same of the diffs, and better.
          <details open={needsAttention(check) && !diffs}>
            <summary className="mb-1 w-fit text-xs text-muted">Details</summary>
            <CodeBlock name={`the details of ${name}`}>{details}</CodeBlock>
          </details>
        )}
      </div>
      {diffs && (
        <div className="min-w-0 sm:col-span-2">
          <ReportDiffs diffs={diffs} />
        </div>
      )}
    </li>
  )
}

/** What the validator sent and what came back, where it started the package's own process. */
function Observed({ report: { sample_inputs, sample_output, spawn_log } }: { report: Report }): ReactNode {
  const parts = Object.entries({
    'Sample inputs': sample_inputs && writeJson(sample_inputs, 2),
    'Sample output': sample_output && writeJson(sample_output, 2),
    'Spawn log': spawn_log,
  }).flatMap(([title, text]) => (typeof text === 'string' ? [{ title, text }] : []))
  return parts.map(({ title, text }) => (
    <details key={title} className="border-t px-4 py-2.5">
      <summary className="w-fit font-medium">{title}</summary>
      <div className="mt-2">
        {text ? (
          <CodeBlock name={`the ${title.toLowerCase()}`}>{text}</CodeBlock>
        ) : (
          <p className="text-muted">Nothing was printed.</p>
        )}
      </div>
    </details>
  ))
}
