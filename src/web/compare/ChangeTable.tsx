import type { ReactNode } from 'react'
import { type Change, isChange } from '../../model/compare/comparison'
import { classes } from '../ui/classes'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { TONE_FILL } from '../ui/tone'

const ROWS_PER_PAGE = 100
const CELL = 'px-2 py-2 text-left align-baseline [overflow-wrap:anywhere] sm:first:pl-4 sm:last:pr-4'
/** On a phone the name has a line of its own. */
const ROW = 'grid-cols-3 max-sm:grid max-sm:px-2'

export function ChangeTable({ title, changes }: { title: string; changes: Change[] }): ReactNode {
  const paging = usePaging(changes.length, ROWS_PER_PAGE)
  const count = changes.filter(isChange).length
  const aside = <span className="text-xs text-muted">{count === 0 ? 'The same' : `${count} changed`}</span>
  return (
    <Panel title={title} aside={aside}>
      <table className="w-full table-fixed tabular-nums max-sm:text-xs">
        <thead className="text-xs text-muted">
          <tr className={ROW}>
            {['Name', 'A', 'B', 'Change'].map((heading) => (
              <th key={heading} className={classes(CELL, 'font-medium max-sm:first:sr-only')}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {pageOf(changes, paging).map(([change, index]) => (
            <tr key={index} className={classes(ROW, 'border-t', isChange(change) && TONE_FILL.warn)}>
              <th scope="row" className={classes(CELL, 'font-medium max-sm:col-span-3 max-sm:pb-0')}>
                {change.path}
              </th>
              <td className={CELL}>{change.a ?? '—'}</td>
              <td className={CELL}>{change.b ?? '—'}</td>
              <td className={classes(CELL, !isChange(change) && 'text-muted')}>{change.by ?? change.kind}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="px-4 empty:hidden">
        <Pager paging={paging} noun={`rows of ${title}`} />
      </div>
    </Panel>
  )
}
