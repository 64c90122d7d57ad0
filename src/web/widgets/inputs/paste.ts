import type { ClipboardEvent } from 'react'
import { counted, quote } from '../../../model/wording'

// A spreadsheet quotes a cell only when it holds a tab, a line break or a quote.
const CELL = /(?:"(?=[^"]*(?:[\t\r\n]|""))([^"]*(?:""[^"]*)*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy
const DECIMAL_COMMA = /^[-+−]?[\d .]*\d,(?:\d{1,2}|\d{4,})(?![\d,.])|^[-+−]?0,\d/
const POINT_OF_TWO_MEANINGS = /^[-+−]?[1-9]\d{0,2}\.\d{3}(?![\d,.eE])/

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

/** Beside 2,5 the point of 1.250 is likely to group thousands, but need not. */
export function whyAmbiguous(numbers: string[]): string | undefined {
  const withComma = numbers.find((text) => DECIMAL_COMMA.test(text))
  const unclear = withComma && numbers.find((text) => POINT_OF_TWO_MEANINGS.test(text))
  if (!withComma || !unclear) return undefined
  return `${quote(withComma)} has a decimal comma, so ${quote(unclear)} could mean ${unclear.replace('.', ',')} or ${unclear.replace('.', '')}. Copy the numbers without thousands separators`
}

/** `pastedCells` for a widget of numbers. It leaves those that could be misread to `refuseCells`. */
export function pastedNumbers(event: ClipboardEvent): string[][] | undefined {
  const cells = pastedCells(event)
  return cells && whyAmbiguous(cells.flat()) ? undefined : cells
}

/** The cells, if they are one row or one column. */
export function lineOf(cells: string[][] | undefined): string[] | undefined {
  return cells?.length === 1 || cells?.every((row) => row.length === 1) ? cells.flat() : undefined
}

/**
 * Stops a paste of cells that no widget took, and says why. Whatever holds widgets must call it, as the
 * browser would join 50 and 200 into "50 200", which is a number.
 */
export function refuseCells(event: ClipboardEvent): string | undefined {
  const cells = (event.target as HTMLElement).tagName === 'INPUT' ? pastedCells(event) : undefined
  if (!cells) return undefined
  event.preventDefault()
  const size = `${counted(cells.length, 'row')} of ${counted(cells[0]?.length ?? 0, 'cell')}`
  return `Nothing was pasted: ${whyAmbiguous(cells.flat()) ?? `this field does not take ${size}`}.`
}

/** Writes over the items from `start` on, as a spreadsheet does, and grows the list to fit. */
export function overwrite<T>(items: readonly T[], start: number, pasted: T[]): T[] {
  return [...items.slice(0, start), ...pasted, ...items.slice(start + pasted.length)]
}
