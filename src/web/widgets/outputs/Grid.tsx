import type { ReactNode } from 'react'
import { classes } from '../../ui/classes'
import { scrollsByKeys } from '../../ui/focus'
import { Pager, pageOf, usePaging } from '../../ui/Pager'

const ROWS_PER_PAGE = 10
const COLUMNS_PER_PAGE = 12

export interface Column<Row> {
  heading: ReactNode
  cell: (row: Row) => { text: string; exact?: string }
}

interface GridProps<Row> {
  label: string
  rows: Row[]
  columns: Column<Row>[]
  /** Whether each row starts with its number. */
  numbered: boolean
}

/** A table of values, drawn a page at a time in both directions. */
export function Grid<Row>({ label, rows, columns, numbered }: GridProps<Row>): ReactNode {
  const rowPaging = usePaging(rows.length, ROWS_PER_PAGE)
  const columnPaging = usePaging(columns.length, COLUMNS_PER_PAGE)
  const shown = pageOf(columns, columnPaging)
  return (
    <>
      <div ref={scrollsByKeys} className="relative overflow-x-auto rounded-md border">
        <table
          aria-label={label}
          className={classes('data-table whitespace-nowrap', !numbered && 'table-fixed')}
        >
          <thead>
            <tr>
              {numbered && <th className="w-0 py-1">#</th>}
              {shown.map(([{ heading }, index]) => (
                <th key={index} className="py-1 text-right">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {pageOf(rows, rowPaging).map(([row, number]) => (
              <tr key={number}>
                {numbered && <td className="py-1 text-xs text-muted">{number + 1}</td>}
                {shown.map(([{ cell }, index]) => {
                  const { text, exact } = cell(row)
                  return (
                    <td key={index} title={exact} className="py-1 text-right">
                      {text}
                    </td>
                  )
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager paging={rowPaging} noun={`rows of ${label}`} />
      <Pager paging={columnPaging} noun={`columns of ${label}`} />
    </>
  )
}

/** The controls of a block, which sit on the line of its label. */
export function BlockTools({ children }: { children: ReactNode }): ReactNode {
  return <div className="absolute top-2 right-0 flex items-center">{children}</div>
}
