import { Plus } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useRef } from 'react'
import { flushSync } from 'react-dom'
import type { ListType } from '../../../../model/types/port-type'
import { unitOf } from '../../../../model/types/type-units'
import { Button } from '../../../ui/Button'
import { classes } from '../../../ui/classes'
import { Pager, pageOf, usePaging } from '../../../ui/Pager'
import { ProblemList } from '../../../ui/ProblemList'
import { describeBounds } from '../../bounds'
import { labelOf } from '../../ports'
import { UnitSelect } from '../../UnitSelect'
import type { FieldProps } from '../../widget'
import { TableRow } from './TableRow'
import { fieldsOf, type TableDraft } from './table-draft'
import { useRowPaste } from './use-row-paste'

const ROWS_PER_PAGE = 20
const ROW_MOVES: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }

export default function TableField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<ListType, TableDraft>): ReactNode {
  const fields = fieldsOf(port)
  const blankRow = fields.map(() => '')
  const rows = draft.rows.length > 0 ? draft.rows : [blankRow]
  const setRows = (changed: string[][]): void => onChange({ ...draft, rows: changed })
  const paging = usePaging(rows.length, ROWS_PER_PAGE)
  const table = useRef<HTMLTableElement>(null)
  const { paste, refusals } = useRowPaste({
    fields,
    rows: draft.rows,
    onChange: setRows,
    fill(row = blankRow, cells) {
      const pasted = new Map(cells)
      return fields.map((field, column) => pasted.get(field) ?? row[column] ?? '')
    },
  })

  /** One past the last row adds a row. */
  function goTo(row: number, column: number): void {
    flushSync(() => {
      if (row === rows.length) setRows([...rows, blankRow])
      paging.show(row)
    })
    table.current?.querySelector<HTMLElement>(`[data-cell="${row} ${column}"]`)?.focus()
  }

  function press(event: KeyboardEvent): void {
    const { target, key } = event
    const move = ROW_MOVES[key]
    if (
      !move ||
      !(target instanceof HTMLInputElement) ||
      event.ctrlKey ||
      event.metaKey ||
      event.nativeEvent.isComposing
    )
      return
    event.preventDefault()
    const [row = 0, column = 0] = (target.dataset.cell ?? '').split(' ').map(Number)
    if (rows[row + move] || key === 'Enter') goTo(row + move, column)
  }

  function remove(index: number): void {
    flushSync(() => setRows(rows.toSpliced(index, 1)))
    if (index > 0 && index === rows.length - 1) goTo(index - 1, 0)
  }

  return (
    <fieldset {...control} className="flex min-w-0 flex-col gap-1.5">
      <div className="@container relative overflow-x-auto rounded-md border border-edge">
        <table ref={table} onKeyDown={press} className="w-full">
          <thead className="bg-sunken text-xs">
            <tr>
              <td className="w-6" />
              {fields.map((field, column) => (
                <th
                  key={field.name}
                  title={[field.description, describeBounds(field.type)].filter(Boolean).join(' · ')}
                  className={classes(
                    'h-8 border-l px-2 font-medium whitespace-nowrap',
                    field.type.kind === 'number' ? 'text-right' : 'text-left',
                  )}
                >
                  {labelOf(field)}
                  {field.type.kind === 'number' && unitOf(field.type) !== null && (
                    <UnitSelect
                      type={field.type}
                      label={`${label} ${labelOf(field)}`}
                      unit={draft.units[column] ?? null}
                      onChange={(unit) => onChange({ ...draft, units: draft.units.with(column, unit) })}
                    />
                  )}
                </th>
              ))}
              <td className="w-8 border-l" />
            </tr>
          </thead>
          <tbody>
            {pageOf(rows, paging).map(([cells, index]) => (
              <TableRow
                key={index}
                {...{ fields, cells, index, path, label }}
                onChange={(changed) => setRows(rows.with(index, changed))}
                onPaste={(event, column) => paste(event, index, column)}
                onRemove={() => remove(index)}
              />
            ))}
          </tbody>
        </table>
      </div>
      <ProblemList messages={refusals} />
      <div className="flex flex-wrap items-center gap-2">
        <Button small icon={Plus} aria-label={`Add to ${label}`} onClick={() => goTo(rows.length, 0)}>
          Add
        </Button>
        <span className="flex-1 text-xs text-muted">
          {rows.length <= ROWS_PER_PAGE && 'or paste from a spreadsheet'}
        </span>
        <Pager paging={paging} noun={`rows of ${label}`} />
      </div>
    </fieldset>
  )
}
