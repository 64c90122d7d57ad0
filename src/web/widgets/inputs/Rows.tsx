import { Plus, X } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import { flushSync } from 'react-dom'
import { Button, IconButton } from '../../ui/Button'
import { Pager, pageOf, usePaging } from '../../ui/Pager'

const ROWS_PER_PAGE = 20

interface RowsProps<Row> {
  rows: Row[]
  onChange: (rows: Row[]) => void
  newRow: () => Row
  label: string
  hint?: string
  whenEmpty?: string
  children: (row: Row, index: number) => ReactNode
}

/** Rows that can be added and removed, a page at a time. */
export function Rows<Row>({
  rows,
  onChange,
  newRow,
  label,
  hint,
  whenEmpty = 'Empty, and sent as such.',
  children,
}: RowsProps<Row>): ReactNode {
  const paging = usePaging(rows.length, ROWS_PER_PAGE)
  const list = useRef<HTMLOListElement>(null)
  const addButton = useRef<HTMLButtonElement>(null)

  function add(): void {
    flushSync(() => {
      onChange([...rows, newRow()])
      paging.show(rows.length)
    })
    list.current?.lastElementChild?.querySelector<HTMLElement>('input, select, textarea')?.focus()
  }

  function remove(index: number): void {
    // The last row's button goes with it, and the focus must land somewhere.
    if (index === rows.length - 1) addButton.current?.focus()
    onChange(rows.toSpliced(index, 1))
  }

  return (
    <div className="flex flex-col gap-1.5">
      {rows.length === 0 && whenEmpty && <p className="text-muted">{whenEmpty}</p>}
      <ol ref={list} className="flex flex-col gap-1.5 empty:hidden">
        {pageOf(rows, paging).map(([row, index]) => (
          <li key={index} className="flex items-start gap-1.5">
            {children(row, index)}
            <IconButton
              icon={X}
              label={`Remove ${label} ${index + 1}`}
              onClick={() => remove(index)}
              className="mt-1"
            />
          </li>
        ))}
      </ol>
      <div className="flex flex-wrap items-center gap-2">
        <Button ref={addButton} small icon={Plus} aria-label={`Add to ${label}`} onClick={add}>
          Add
        </Button>
        <span className="flex-1 text-xs text-muted">{rows.length <= ROWS_PER_PAGE && hint}</span>
        <Pager paging={paging} noun={`items of ${label}`} />
      </div>
    </div>
  )
}
