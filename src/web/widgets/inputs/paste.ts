import type { ClipboardEvent } from 'react'

/**
 * Splits what a spreadsheet puts on the clipboard into rows of cells. Only tabs part cells, as a comma
 * may be a decimal mark and a space may come before a unit.
 */
function splitCells(text: string): string[][] {
  const lines = text.split(/\r\n|\r|\n/)
  while (lines.length > 1 && lines.at(-1)?.trim() === '') lines.pop()
  return lines.map((line) => line.split('\t').map((cell) => cell.trim()))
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
