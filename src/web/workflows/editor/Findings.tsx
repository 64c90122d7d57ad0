import type { ReactNode } from 'react'
import {
  FINDING_KINDS,
  FINDING_TITLES,
  type Finding,
  type FindingKind,
  type GraphReport,
} from '../../../model/workflows/report'
import { CheckIcon } from '../../packages/CheckIcon'
import { CodeBlock } from '../../ui/CodeBlock'
import { Pager, pageOf, usePaging } from '../../ui/Pager'

interface FindingsProps {
  report: GraphReport
  onPick?: (finding: Finding) => void
}

export function countProblems(report: GraphReport): number {
  return FINDING_KINDS.reduce((count, kind) => count + (kind === 'warnings' ? 0 : report[kind].length), 0)
}

/** A report's findings, grouped by kind. */
export function Findings(props: FindingsProps): ReactNode {
  return FINDING_KINDS.filter((kind) => props.report[kind].length > 0).map((kind) => (
    <Kind key={kind} kind={kind} {...props} />
  ))
}

function Kind({ kind, report, onPick }: FindingsProps & { kind: FindingKind }): ReactNode {
  const findings = report[kind]
  const paging = usePaging(findings.length, 25)
  return (
    <div>
      <h3 className="flex items-center gap-2 px-2 py-1 font-medium">
        <CheckIcon status={kind === 'warnings' ? 'warn' : 'fail'} size={14} />
        {FINDING_TITLES[kind]} <span className="font-normal text-muted">{findings.length}</span>
      </h3>
      <ul className="ml-5.5">
        {pageOf(findings, paging).map(([finding, index]) => {
          const text = finding.line === undefined ? finding.reason : `Line ${finding.line}: ${finding.reason}`
          return (
            <li key={index}>
              {onPick && (finding.node_key || finding.edge) ? (
                <button
                  type="button"
                  onClick={() => onPick(finding)}
                  className="w-full rounded-md px-2 py-1 text-left -outline-offset-2 hover:bg-sunken"
                >
                  {text}
                </button>
              ) : (
                <p className="px-2 py-1">{text}</p>
              )}
              {finding.manifest && <CodeBlock name="the manifest lines">{finding.manifest}</CodeBlock>}
            </li>
          )
        })}
      </ul>
      <Pager paging={paging} noun="findings" />
    </div>
  )
}
