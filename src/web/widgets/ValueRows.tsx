import { ChevronRight } from 'lucide-react'
import { createContext, type ReactNode, Suspense, useContext, useMemo, useState } from 'react'
import { Button } from '../ui/Button'
import { classes } from '../ui/classes'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Loading } from '../ui/states'
import type { NamedValue } from './named-values'
import { useWidgets } from './widget'

const ROWS_PER_PAGE = { outermost: 100, nested: 15 }

/** Blocks deeper than this open on request, as pages within pages would multiply. */
const OPEN_DEPTH = 2
const Depth = createContext(0)

/** `within` is the label of the value that these are parts of. */
export function ValueRows({ rows, within = '' }: { rows: NamedValue[]; within?: string }): ReactNode {
  const depth = useContext(Depth)
  const paging = usePaging(rows.length, depth === 0 ? ROWS_PER_PAGE.outermost : ROWS_PER_PAGE.nested)
  return (
    <Depth value={depth + 1}>
      <dl className={classes(depth === 0 && 'divide-y')}>
        {pageOf(rows, paging).map(([row]) => (
          <ValueRow key={row.name} row={row} label={`${within} ${row.label}`.trim()} depth={depth} />
        ))}
      </dl>
      <Pager paging={paging} noun={`items of ${within || 'the values'}`} />
    </Depth>
  )
}

function ValueRow({ row, label, depth }: { row: NamedValue; label: string; depth: number }): ReactNode {
  const widgets = useWidgets()
  const { widget, type } = useMemo(() => widgets.output(row.value, row.type), [widgets, row.value, row.type])
  const [opened, setOpened] = useState(depth < OPEN_DEPTH)
  const isBlock = widget.block && opened
  return (
    <div
      className={classes(
        'relative',
        isBlock ? 'py-2' : 'flex flex-wrap items-center justify-between gap-x-4',
        !isBlock && (depth === 0 ? 'py-2' : 'py-0.5'),
      )}
    >
      <dt title={row.name} className={classes('min-w-0', isBlock ? 'mr-28 mb-1.5 pt-1' : 'flex-1 basis-24')}>
        <span className={classes(depth === 0 && 'font-medium')}>{row.label}</span>
        {row.description && <span className="block text-xs text-muted">{row.description}</span>}
      </dt>
      <dd className={classes(!isBlock && 'ml-auto max-w-full')}>
        {widget.block && !opened ? (
          <Button small icon={ChevronRight} aria-label={`Show ${label}`} onClick={() => setOpened(true)}>
            Show
          </Button>
        ) : (
          <Suspense fallback={<Loading />}>
            <widget.View value={row.value} type={type} label={label} prominent={depth === 0} />
          </Suspense>
        )}
      </dd>
    </div>
  )
}
