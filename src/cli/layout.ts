import { printableLine, printableText } from './printable'

/** Aligned columns. Cells may hold users' text. One wider than `widest` does not widen the other rows. */
export function table(rows: string[][], widest = 60): string {
  const cells = rows.map((row) => row.map(printableLine))
  const widths: number[] = []
  for (const row of cells) {
    row.forEach((cell, column) => {
      const width = Bun.stringWidth(cell)
      if (width <= widest) widths[column] = Math.max(widths[column] ?? 0, width)
    })
  }
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat(Math.max(0, (widths[column] ?? 0) - Bun.stringWidth(cell)))
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

/** A label and its value on each line, without the values that are missing. */
export function factTable(facts: Record<string, string | null | false>): string {
  return table(Object.entries(facts).flatMap(([label, value]) => (value ? [[label, value]] : [])))
}

/** Moves each line right. The text may be a user's. */
export function indent(text: string, spaces = 2): string {
  return printableText(text)
    .trimEnd()
    .replace(/^(?=.)/gm, ' '.repeat(spaces))
}

/** Joins the parts that are not empty, with a blank line between them. */
export function paragraphs(...parts: (string | null | undefined | false)[]): string {
  return parts.filter(Boolean).join('\n\n')
}

export function duration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Number(milliseconds.toPrecision(3))} ms`
  return `${(milliseconds / 1000).toFixed(1)} s`
}

/** A timestamp in the local time zone, as `2026-03-01 14:05:09`. */
export function localTime(timestamp: string): string {
  const time = new Date(timestamp)
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
  return shifted.toISOString().slice(0, 19).replace('T', ' ')
}
