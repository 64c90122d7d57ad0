import { useEffect, useMemo, useState } from 'react'
import type { Values } from '../../../model/values/value'
import { type ColumnView, cellOf, exactCell } from '../../../model/widgets/outputs/table-cells'

const ROWS_AT_ONCE = 200
const SLICE_MS = 8

/**
 * The rows that hold every word of `query`, as shown or in full. A long table is searched in slices, between
 * which the page takes keys; until that ends, the rows found before stay and `isSearching` is true.
 */
export function useFilteredRows(
  rows: Values[],
  columns: ColumnView[],
  query: string,
): { rows: Values[]; isSearching: boolean } {
  const textOf = useMemo(() => {
    const known = new Map<Values, string>()
    return (row: Values): string => {
      const text =
        known.get(row) ??
        columns
          .map(({ key, text: shown }) => `${shown(row)}\n${exactCell(cellOf(row, key))}`)
          .join('\n')
          .toLowerCase()
      known.set(row, text)
      return text
    }
  }, [columns])
  const words = useMemo(() => query.toLowerCase().split(/\s+/).filter(Boolean), [query])
  const [found, setFound] = useState<{ rows: Values[]; among: Values[]; words: string[] }>()

  useEffect(() => {
    if (words.length === 0) return setFound(undefined)
    const matches: Values[] = []
    let timer: ReturnType<typeof setTimeout> | undefined
    const searchFrom = (start: number): void => {
      const deadline = performance.now() + SLICE_MS
      let next = start
      for (; next < rows.length && performance.now() < deadline; next += ROWS_AT_ONCE) {
        matches.push(
          ...rows
            .slice(next, next + ROWS_AT_ONCE)
            .filter((row) => words.every((word) => textOf(row).includes(word))),
        )
      }
      if (next < rows.length) timer = setTimeout(searchFrom, 0, next)
      else setFound({ rows: matches, among: rows, words })
    }
    timer = setTimeout(searchFrom, 0, 0)
    return () => clearTimeout(timer)
  }, [rows, words, textOf])

  if (words.length === 0) return { rows, isSearching: false }
  if (found?.among !== rows) return { rows, isSearching: true }
  return { rows: found.rows, isSearching: found.words !== words }
}
