import type { ReactNode } from 'react'
import { type Diff, sidesOf } from '../../model/report'
import { scrollsByKeys } from '../ui/focus'

const HEADINGS = ['Where', 'Expected', 'Got', 'Difference']
const CELL = 'px-3 py-1.5 align-top'
// On a phone only the two sides share a line: scrolled out of sight, half a number would read as a whole one.
const ROW = 'max-sm:grid max-sm:grid-cols-2 max-sm:*:first:col-span-2 max-sm:*:last:col-span-2'

function Side({ text }: { text: string | null }): ReactNode {
  if (text === null) return <span className="text-muted italic">nothing</span>
  return <code className="font-mono wrap-anywhere">{text}</code>
}

/** What each known answer expected, what came, and by how much they differ. */
export function ReportDiffs({ diffs }: { diffs: Diff[] }): ReactNode {
  return (
    <div ref={scrollsByKeys} className="max-h-[32rem] overflow-auto rounded-md border">
      <table aria-label="Differences" className="w-full table-fixed text-left text-xs">
        <thead className="text-muted">
          <tr className={`${ROW} max-sm:*:first:hidden max-sm:*:last:hidden`}>
            {HEADINGS.map((heading) => (
              <th key={heading} scope="col" className={`${CELL} font-medium`}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        {[...Map.groupBy(diffs, ({ fixture }) => fixture)].map(([fixture, group]) => (
          <tbody key={fixture}>
            <tr className={`${ROW} border-t bg-sunken`}>
              <th scope="rowgroup" colSpan={HEADINGS.length} className={`${CELL} font-medium`}>
                {fixture}
              </th>
            </tr>
            {group.map((diff) => {
              const { expected, actual } = sidesOf(diff)
              return (
                <tr key={`${diff.path} ${expected} ${actual}`} className={`${ROW} border-t`}>
                  <th scope="row" className={`${CELL} font-normal`}>
                    <Side text={diff.path} />
                    <div className="text-muted wrap-anywhere">
                      {diff.output_type}, {diff.comparator}
                    </div>
                  </th>
                  <td className={CELL}>
                    <Side text={expected} />
                  </td>
                  <td className={`${CELL} text-bad`}>
                    <Side text={actual} />
                  </td>
                  <td className={CELL}>{diff.metric}</td>
                </tr>
              )
            })}
          </tbody>
        ))}
      </table>
    </div>
  )
}
