import type { ClipboardEvent } from 'react'

/**
 * Splits what a spreadsheet puts on the clipboard into rows of cells. Only tabs part cells, as a comma
 * may be a decimal mark and a space may come before a unit.
 */
export function splitCells(text: string): string[][] {
  const lines = text.split(/\r\n|\r|\n/)
  while (lines.length > 1 && lines.at(-1)?.trim() === '') lines.pop()
  return lines.map((line) => line.split('\t').map((cell) => cell.trim()))
}

/** Takes over a paste of several cells. One cell is left to the browser. */
export function pastedCells(event: ClipboardEvent): string[][] | undefined {
  const cells = splitCells(event.clipboardData.getData('text/plain'))
  if (event.defaultPrevented || (cells.length === 1 && cells[0]?.length === 1)) return undefined
  event.preventDefault()
  return cells
}

/** The cells of one row or one column, or undefined for a block. */
export function asLine(cells: string[][]): string[] | undefined {
  return cells.length === 1 || cells.every((row) => row.length === 1) ? cells.flat() : undefined
}

/** Writes over the items from `start` on, as a spreadsheet does, and grows the list to fit. */
export function overwrite<T>(items: readonly T[], start: number, pasted: T[]): T[] {
  return [...items.slice(0, start), ...pasted, ...items.slice(start + pasted.length)]
}
