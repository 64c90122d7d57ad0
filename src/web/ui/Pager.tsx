import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import { grouped } from '../../model/wording'
import { IconButton } from './Button'

export interface Paging {
  start: number
  size: number
  total: number
  /** Turns to the page that holds this item. */
  show: (index: number) => void
}

/** One page of a list at a time, so that a million items draw as fast as ten. */
export function usePaging(total: number, size: number): Paging {
  const [index, show] = useState(0)
  const start = Math.floor(Math.max(0, Math.min(index, total - 1)) / size) * size
  return { start, size, total, show }
}

/** Where a list that the server pages is turned to. Another filter starts from the top. */
export function useServerPaging(size: number, filter: object = {}): Omit<Paging, 'total'> {
  const key = JSON.stringify(filter)
  const [turned, turn] = useState({ key, index: 0 })
  if (turned.key !== key) turn({ key, index: 0 })
  const index = turned.key === key ? turned.index : 0
  return { start: index - (index % size), size, show: (to) => turn({ key, index: to }) }
}

/** The items of the current page, each with its index in the whole list. */
export function pageOf<T>(items: readonly T[], { start, size }: Paging): [item: T, index: number][] {
  return items.slice(start, start + size).map((item, offset) => [item, start + offset])
}

export function Pager({ paging, noun }: { paging: Paging; noun: string }): ReactNode {
  const { start, size, total, show } = paging
  // A list may shrink under its reader, who would be left on an empty page with no way back.
  useEffect(() => {
    if (total > 0 && start >= total) show(total - 1)
  }, [start, total, show])
  if (total <= size) return null
  const end = Math.min(start + size, total)
  const [first, last, all] = [start + 1, end, total].map(grouped)
  return (
    <div className="flex items-center justify-end text-xs text-muted">
      <span className="mr-2">{`${first}–${last} of ${all}`}</span>
      <IconButton
        icon={ChevronsLeft}
        label={`First ${noun}`}
        disabled={start === 0}
        onClick={() => show(0)}
      />
      <IconButton
        icon={ChevronLeft}
        label={`Previous ${noun}`}
        disabled={start === 0}
        onClick={() => show(start - size)}
      />
      <IconButton
        icon={ChevronRight}
        label={`Next ${noun}`}
        disabled={end === total}
        onClick={() => show(end)}
      />
      <IconButton
        icon={ChevronsRight}
        label={`Last ${noun}`}
        disabled={end === total}
        onClick={() => show(total - 1)}
      />
    </div>
  )
}
