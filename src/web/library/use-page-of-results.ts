import { useState } from 'react'
import type { Paging } from '../ui/Pager'

/** Where a list that the server pages is turned to. Another filter starts from the top. */
export function usePageOfResults(filter: object, size: number): Omit<Paging, 'total'> {
  const key = JSON.stringify(filter)
  const [turned, turn] = useState({ key, index: 0 })
  const index = turned.key === key ? turned.index : 0
  return { start: index - (index % size), size, show: (to) => turn({ key, index: to }) }
}
