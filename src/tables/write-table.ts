import { inertText } from '../model/exports/inert-text'
import { writeXlsx } from './write-xlsx'
import { type Rows, textStream, type WrittenCell } from './written'

export type { WrittenCell }
export type TableFormat = 'csv' | 'xlsx'

const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/
const NOT_ASCII = /[^\0-\x7f]/

/**
 * Writes rows, of which the first is the header, as fast as the stream is read. Numbers keep every digit,
 * and text never becomes a formula.
 * @example new Response(writeTable('csv', [['d [mm]', 'note'], [12, '=A1']]))
 */
export function writeTable(format: TableFormat, rows: Rows): ReadableStream<Uint8Array> {
  return format === 'xlsx' ? writeXlsx(rows) : textStream(csvLines(rows), withMark)
}

/** Excel takes a file without the mark for its own code page, while other programs trip over one. */
const withMark = (start: string): string => (NOT_ASCII.test(start) ? `\uFEFF${start}` : start)

async function* csvLines(rows: Rows): AsyncGenerator<string> {
  // Readers pass over an empty line, which would move every later value up a row.
  for await (const row of rows) yield `${row.map(csvField).join(',') || '""'}\r\n`
}

function csvField(cell: WrittenCell): string {
  if (typeof cell !== 'string') return Object.is(cell, -0) ? '-0.0' : String(cell ?? '')
  const text = inertText(cell)
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
