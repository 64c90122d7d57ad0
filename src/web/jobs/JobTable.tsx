import { History } from 'lucide-react'
import type { ReactNode } from 'react'
import { counted } from '../../model/wording'
import { useHistory } from '../library/api'
import type { HistoryFilter } from '../library/filters'
import { HistoryRow, type InForm } from '../library/HistoryRow'
import { Pager, useServerPaging } from '../ui/Pager'
import { Empty, Loaded } from '../ui/states'

interface JobTableProps {
  filter: HistoryFilter
  pageSize: number
  /** Says how jobs come to be here, while there are none. */
  emptyHint: string
  inForm?: InForm
  /** Tells a screen reader how many there are, for a list that a search narrows. */
  announces?: boolean
}

/** A page of the history, in which a workflow run or a sweep is one line. */
export function JobTable({ filter, pageSize, emptyHint, inForm, announces }: JobTableProps): ReactNode {
  const page = useServerPaging(pageSize, filter)
  const query = useHistory(filter, pageSize, page.start)
  return (
    <Loaded query={query}>
      {({ lines, total }) => (
        <>
          {announces && (
            <p role="status" className="sr-only">
              {counted(total, 'result')}
            </p>
          )}
          {total === 0 && (
            <Empty icon={History} title="No jobs">
              {emptyHint}
            </Empty>
          )}
          <ul className="@container divide-y empty:hidden">
            {lines.map((line) => (
              <HistoryRow key={line.id} line={line} inForm={inForm} />
            ))}
          </ul>
          <div className="border-t px-4 py-1.5 empty:hidden">
            <Pager paging={{ ...page, total }} noun="jobs" />
          </div>
        </>
      )}
    </Loaded>
  )
}
