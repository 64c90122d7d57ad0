import { ArrowDown, ArrowUp } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { Table } from '../../../model/widgets/outputs/shapes'
import {
  type ColumnView,
  cellOf,
  exactCell,
  sortRows,
  viewColumn,
} from '../../../model/widgets/outputs/table-cells'
import { grouped } from '../../../model/wording'
import { classes } from '../../ui/classes'
import { Pager, pageOf, usePaging } from '../../ui/Pager'
import { useFilteredRows } from './use-filtered-rows'

const ROWS_PER_PAGE = 25
const COLUMNS_PER_PAGE = 40
/** A table this short is taken in at a glance, and needs no filter. */
const GLANCE_ROWS = 5
const SHOWN_CHARACTERS = 1000

interface Order {
  key: string
  direction: 'ascending' | 'descending'
}

interface DataTableProps {
  table: Table
  label: string
  /** Controls to stand beside the filter. */
  children?: ReactNode
}

/** A table that sorts, filters and pages. Only one page is ever drawn. */
export function DataTable({ table, label, children }: DataTableProps): ReactNode {
  const [query, setQuery] = useState('')
  const [order, setOrder] = useState<Order>()
  const columns = useMemo(() => table.columns.map((column) => viewColumn(column, table.rows)), [table])
  const found = useFilteredRows(table.rows, columns, query)
  const rows = useMemo(
    () => (order ? sortRows(found.rows, order.key, order.direction) : found.rows),
    [found.rows, order],
  )
  const paging = usePaging(rows.length, ROWS_PER_PAGE)
  const columnPaging = usePaging(columns.length, COLUMNS_PER_PAGE)
  const shown = pageOf(columns, columnPaging)
  const { totalRows = 0, rows: all } = table

  function sortBy(key: string): void {
    if (order?.key !== key) setOrder({ key, direction: 'ascending' })
    else setOrder(order.direction === 'ascending' ? { key, direction: 'descending' } : undefined)
    paging.show(0)
  }

  return (
    <>
      <div className="mb-2 flex items-center gap-3 empty:hidden">
        {(all.length > GLANCE_ROWS || query) && (
          <>
            <input
              type="search"
              aria-label={`Filter ${label}`}
              placeholder="Filter"
              value={query}
              onChange={(event) => {
                setQuery(event.target.value)
                paging.show(0)
              }}
              className="control min-h-7 max-w-48"
            />
            <span role="status" className="flex-1 text-xs text-muted">
              {query.trim() &&
                (found.isSearching ? 'Searching…' : `${grouped(rows.length)} of ${grouped(all.length)} rows`)}
            </span>
          </>
        )}
        {children}
      </div>
      <div className="relative overflow-x-auto rounded-md border">
        <table aria-label={label} aria-busy={found.isSearching} className="data-table">
          <thead>
            <tr>
              {shown.map(([column, index]) => (
                <Heading
                  key={index}
                  column={column}
                  direction={order?.key === column.key ? order.direction : undefined}
                  onSort={sortBy}
                />
              ))}
            </tr>
          </thead>
          <tbody>
            {pageOf(rows, paging).map(([row, number]) => (
              <tr key={number}>
                {shown.map(([{ key, isNumeric, text }, index]) => (
                  <td
                    key={index}
                    title={isNumeric ? exactCell(cellOf(row, key)) : undefined}
                    className={classes('h-7 py-1', isNumeric && 'text-right whitespace-nowrap')}
                  >
                    {shortened(text(row))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && (
          <p className="border-t p-4 text-center text-muted">
            {all.length === 0 ? 'There are no rows.' : 'No row matches.'}
          </p>
        )}
      </div>
      {totalRows > all.length && (
        <p
          role="note"
          className="mt-1 text-xs"
        >{`These are only ${grouped(all.length)} of the tool's ${grouped(totalRows)} rows.`}</p>
      )}
      <Pager paging={paging} noun={`rows of ${label}`} />
      <Pager paging={columnPaging} noun={`columns of ${label}`} />
    </>
  )
}

function shortened(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text
}

function Heading({
  column,
  direction,
  onSort,
}: {
  column: ColumnView
  direction: Order['direction'] | undefined
  onSort: (key: string) => void
}): ReactNode {
  const Arrow = direction === 'descending' ? ArrowDown : ArrowUp
  return (
    <th aria-sort={direction} className="py-0">
      <button
        type="button"
        onClick={() => onSort(column.key)}
        className={classes(
          'group flex w-full items-center gap-1 py-1.5 -outline-offset-2 hover:text-ink',
          column.isNumeric && 'flex-row-reverse',
          direction && 'text-ink',
        )}
      >
        {column.heading}
        <Arrow size={12} className={classes('shrink-0', !direction && 'opacity-0 group-hover:opacity-50')} />
      </button>
    </th>
  )
}
