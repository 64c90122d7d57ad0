import type { ClipboardEvent } from 'react'

// A spreadsheet quotes a cell only when it holds a tab, a line break or a quote.
const CELL = /(?:"(?=[^"]*(?:[\t\r\n]|""))([^"]*(?:""[^"]*)*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy

/**
 * Splits what a spreadsheet puts on the clipboard into rows of cells. Only tabs part cells, as a comma
 * may be a decimal mark and a space may come before a unit.
 */
export function splitCells(text: string): string[][] {
  const rows: string[][] = [[]]
  for (const [, quoted, plain = '', end] of text.matchAll(CELL)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).trim())
    if (end === '') break
    if (end !== '\t') rows.push([])
  }
  while (rows.length > 1 && rows.at(-1)?.every((cell) => cell === '')) rows.pop()
  return rows
}

/** The cells of a paste that has several, unless a widget further in took them with `preventDefault`. */
export function pastedCells(event: ClipboardEvent): string[][] | undefined {
  const cells = splitCells(event.clipboardData.getData('text/plain'))
  return event.defaultPrevented || (cells.length === 1 && cells[0]?.length === 1) ? undefined : cells
}

/** The same for one row or one column. */
export function pastedLine(event: ClipboardEvent): string[] | undefined {
  const cells = pastedCells(event)
  return cells?.length === 1 || cells?.every((row) => row.length === 1) ? cells.flat() : undefined
}

/** Writes over the items from `start` on, as a spreadsheet does, and grows the list to fit. */
export function overwrite<T>(items: readonly T[], start: number, pasted: T[]): T[] {
  return [...items.slice(0, start), ...pasted, ...items.slice(start + pasted.length)]
}
