import { Link, useNavigate } from '@tanstack/react-router'
import { ArrowDown, ArrowUp } from 'lucide-react'
import { type MouseEvent, type ReactNode, useState } from 'react'
import type { SweepRow, SweepRows, SweepView } from '../../../api/schemas/sweeps'
import { grouped } from '../../../model/wording'
import { Badge } from '../../ui/Badge'
import { classes } from '../../ui/classes'
import { Pager, pageOf, usePaging, useServerPaging } from '../../ui/Pager'
import { Panel } from '../../ui/Panel'
import { Segmented } from '../../ui/Segmented'
import { ErrorState, Loaded } from '../../ui/states'
import { UnitSelect } from '../../widgets/UnitSelect'
import { useSweepPart } from '../api'
import { childLink } from '../links'
import { rowNumber, type ShownColumn } from './columns'
import type { Columns } from './use-columns'

const ROWS_PER_PAGE = 25
const COLUMNS_PER_PAGE = 40

interface Asked {
  sort?: string
  order?: 'asc' | 'desc'
  status?: SweepRow['status']
}

interface RowTableProps {
  sweep: SweepView
  shown: Columns
  worstIndex: number | undefined
}

/** The server sorts and pages, so the page holds no more of a million rows than of thirty. */
export function RowTable({
  sweep,
  shown: { columns, fixed, chooseUnit },
  worstIndex,
}: RowTableProps): ReactNode {
  const [asked, ask] = useState<Asked>({})
  const page = useServerPaging(ROWS_PER_PAGE, asked)
  const query = useSweepPart<SweepRows>(
    sweep,
    'rows',
    { ...asked, offset: page.start, limit: page.size },
    true,
  )
  const varying = columns.filter(({ role }) => role !== 'fixed')
  const columnPaging = usePaging(varying.length, COLUMNS_PER_PAGE)
  const visible = pageOf(varying, columnPaging).map(([column]) => column)

  function sortBy(sort: string): void {
    const order = asked.sort !== sort ? 'asc' : asked.order === 'asc' ? 'desc' : undefined
    ask({ status: asked.status, sort: order && sort, order })
  }

  const filters = [
    { value: undefined, label: 'All' },
    { value: 'failed' as const, label: `Failed (${grouped(sweep.failed)})` },
  ]
  return (
    <Panel
      title="Rows"
      aside={
        (sweep.failed > 0 || asked.status) && (
          <Segmented<Asked['status']>
            aria-label="Rows to show"
            options={filters}
            value={asked.status}
            onChange={(status) => ask({ ...asked, status })}
          />
        )
      }
    >
      {query.error && query.data && <ErrorState error={query.error} />}
      <Loaded query={query}>
        {({ rows, total }) => (
          <>
            <div className="relative overflow-x-auto">
              <table
                aria-label="Rows"
                aria-busy={query.isPlaceholderData}
                className="data-table whitespace-nowrap aria-busy:opacity-60"
              >
                <thead>
                  <tr>
                    <th className="w-0">Row</th>
                    {visible.map((column) => (
                      <Heading
                        key={column.key}
                        column={column}
                        order={asked.sort === column.key ? asked.order : undefined}
                        onSort={sortBy}
                        onUnit={chooseUnit}
                      />
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {rows.map((row) => (
                    <Row
                      key={row.index}
                      row={row}
                      columns={visible}
                      isWorst={row.index === worstIndex}
                      isRunning={sweep.status === 'running'}
                    />
                  ))}
                </tbody>
              </table>
              {rows.length === 0 && (
                <p className="border-t p-4 text-center text-muted">There are no such rows.</p>
              )}
            </div>
            <div className="flex flex-wrap items-center justify-end gap-x-4 border-t px-4 py-1.5 empty:hidden">
              {fixed && <p className="mr-auto py-1 text-xs text-muted">In every row: {fixed}</p>}
              <Pager paging={columnPaging} noun="columns" />
              <Pager paging={{ ...page, total }} noun="rows" />
            </div>
          </>
        )}
      </Loaded>
    </Panel>
  )
}

interface HeadingProps {
  column: ShownColumn
  order: Asked['order']
  onSort: (key: string) => void
  onUnit: (key: string, unit: string) => void
}

function Heading({
  column: { key, name, unit, type, numeric, role },
  order,
  onSort,
  onUnit,
}: HeadingProps): ReactNode {
  const Arrow = order === 'desc' ? ArrowDown : ArrowUp
  return (
    <th
      aria-sort={order && (order === 'asc' ? 'ascending' : 'descending')}
      className={classes('py-1', role === 'output' && 'bg-accent/5')}
    >
      <div className={classes('flex items-center', numeric && 'justify-end')}>
        <button
          type="button"
          onClick={() => onSort(key)}
          className={classes(
            'group flex h-7 items-center gap-1 hover:text-ink',
            numeric && 'flex-row-reverse',
            order && 'text-ink',
          )}
        >
          {name}
          <Arrow size={12} className={classes('shrink-0', !order && 'opacity-0 group-hover:opacity-50')} />
        </button>
        {unit && type?.kind === 'number' && (
          <UnitSelect
            type={type}
            label={name}
            unit={unit}
            onChange={(chosen) => onUnit(key, chosen)}
            look="field-sizing-content h-7 rounded-md pl-1.5 font-normal hover:bg-sunken"
          />
        )}
      </div>
    </th>
  )
}

interface RowProps {
  row: SweepRow
  columns: ShownColumn[]
  isWorst: boolean
  isRunning: boolean
}

function Row({ row, columns, isWorst, isRunning }: RowProps): ReactNode {
  const navigate = useNavigate()
  const link = childLink(row)
  const cells = row.status === 'completed' ? columns : columns.filter(({ role }) => role !== 'output')

  function open({ target }: MouseEvent): void {
    if (link && !(target as Element).closest('a') && getSelection()?.isCollapsed) void navigate(link)
  }

  return (
    <tr onClick={open} className={classes(link && 'cursor-pointer hover:bg-sunken', isWorst && 'bg-warn/10')}>
      <td className="py-1">
        <div className="flex items-center gap-2">
          {link ? (
            <Link {...link} aria-label={`Open row ${rowNumber(row)}`} className="link">
              {rowNumber(row)}
            </Link>
          ) : (
            <span className="text-muted">{rowNumber(row)}</span>
          )}
          {isWorst && <Badge tone="warn">Worst</Badge>}
          {row.status === 'failed' && <Badge tone="bad">Failed</Badge>}
        </div>
      </td>
      {cells.map(({ key, numeric, cell, text, exact }) => (
        <td key={key} title={exact(cell(row))} className={classes('py-1', numeric && 'text-right')}>
          {text(cell(row))}
        </td>
      ))}
      {row.status !== 'completed' && (
        <td
          colSpan={Math.max(1, columns.length - cells.length)}
          className={classes('min-w-64 py-1 whitespace-normal', row.error ? 'text-bad' : 'text-muted')}
        >
          {row.error ?? (isRunning ? 'Waiting' : 'Not run')}
        </td>
      )}
    </tr>
  )
}
