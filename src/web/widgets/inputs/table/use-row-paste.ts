import { type ClipboardEvent, useState } from 'react'
import type { Port } from '../../../../model/types/port-type'
import { overwrite, pastedCells } from '../paste'
import { readPaste } from './read-paste'

interface RowPaste<Row> {
  fields: Port[]
  rows: Row[]
  onChange: (rows: Row[]) => void
  /** `row` with these cells written into it. It is undefined where the paste adds a row. */
  fill: (row: Row | undefined, cells: [field: Port, text: string][], top: number) => Row
}

/**
 * Pasting into rows of fields. A block that covers every column and starts in the first row replaces them
 * all. Any other writes over what it covers. `refusals` lasts until the rows change.
 */
export function useRowPaste<Row>({ fields, rows, onChange, fill }: RowPaste<Row>): {
  paste: (event: ClipboardEvent, top: number, left: number) => void
  refusals: string[]
} {
  const [refused, setRefused] = useState<{ rows: Row[]; messages: string[] }>()

  function paste(event: ClipboardEvent, top: number, left: number): void {
    const cells = pastedCells(event)
    if (!cells) return
    event.preventDefault()
    const read = readPaste(cells, fields, left)
    if (!read.ok) {
      setRefused({ rows, messages: read.problems.map(({ message }) => message) })
      return
    }
    const pasted = read.value
    const kept = top === 0 && pasted.fields.length === fields.length ? [] : rows
    const filled = pasted.rows.map((texts, offset) =>
      fill(
        kept[top + offset],
        pasted.fields.map((field, column) => [field, texts[column] ?? '']),
        top,
      ),
    )
    onChange(overwrite(kept, top, filled))
  }

  return { paste, refusals: refused?.rows === rows ? refused.messages : [] }
}
