import { ChevronRight } from 'lucide-react'
import { createContext, type ReactNode, Suspense, useContext, useMemo, useState } from 'react'
import { Button } from '../ui/Button'
import { classes } from '../ui/classes'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Loading } from '../ui/states'
import type { NamedValue } from './named-values'
import { Contained } from './outputs/Contained'
import { useWidgets } from './widget'

const ROWS_PER_PAGE = { outermost: 100, nested: 15 }

/** Blocks deeper than this open on request, as pages within pages would multiply. */
const OPEN_DEPTH = 2
const Depth = createContext(0)

/** `within` is the label of the value that these are parts of. Rows that are all `inline` stand side by side. */
export function ValueRows({ rows, within = '' }: { rows: NamedValue[]; within?: string }): ReactNode {
  const depth = useContext(Depth)
  const paging = usePaging(rows.length, depth === 0 ? ROWS_PER_PAGE.outermost : ROWS_PER_PAGE.nested)
  const isInline = rows.every(({ port }) => port?.placement === 'inline')
  return (
    <Depth value={depth + 1}>
      <dl
        className={
          isInline
            ? 'grid grid-cols-[repeat(auto-fit,minmax(min(11rem,100%),1fr))] gap-x-6 py-1'
            : classes(depth === 0 && 'divide-y')
        }
      >
        {pageOf(rows, paging).map(([row]) => (
          <ValueRow key={row.name} row={row} label={`${within} ${row.label}`.trim()} depth={depth} />
        ))}
      </dl>
      <Pager paging={paging} noun={`items of ${within || 'the values'}`} />
    </Depth>
  )
}

function ValueRow({ row, label, depth }: { row: NamedValue; label: string; depth: number }): ReactNode {
  const { value, port } = row
  const widgets = useWidgets()
  const { widget, type } = useMemo(
    () => widgets.output(value, row.type, port),
    [widgets, value, row.type, port],
  )
  const [opened, setOpened] = useState(depth < OPEN_DEPTH)
  const isBlock = widget.block && opened
  const isBeside = !isBlock && port?.placement !== 'inline'
  return (
    <div
      data-value={depth === 0 ? row.name : undefined}
      className={classes(
        'relative min-w-0',
        isBeside && 'flex flex-wrap items-center justify-between gap-x-4',
        isBeside && depth > 0 ? 'py-0.5' : 'py-2',
        isBlock && port?.placement === 'inline' && 'sm:col-span-2',
      )}
    >
      <dt
        title={row.name}
        className={classes('min-w-0', isBlock && 'mr-28 mb-1.5 min-h-6 pt-1', isBeside && 'flex-1 basis-24')}
      >
        <span
          className={classes(depth === 0 && 'font-medium', isBlock && port?.placement === 'tab' && 'sr-only')}
        >
          {row.label}
        </span>
        {row.description && <span className="block text-xs text-muted">{row.description}</span>}
      </dt>
      <dd className={isBeside ? 'ml-auto max-w-full' : classes(!isBlock && 'in-a-card')}>
        {widget.block && !opened ? (
          <Button small icon={ChevronRight} aria-label={`Show ${label}`} onClick={() => setOpened(true)}>
            Show
          </Button>
        ) : (
          <Contained label={label} value={value}>
            <Suspense fallback={isBlock ? <Loading /> : <span className="text-muted">…</span>}>
              <widget.View value={value} type={type} port={port} label={label} prominent={depth === 0} />
            </Suspense>
          </Contained>
        )}
      </dd>
      {port?.caption && <dd className="mt-1.5 basis-full text-xs text-muted">{port.caption}</dd>}
    </div>
  )
}
