import { writeJson } from '../../model/json'
import { headersOf } from '../../model/sweeps/columns'
import { checkInputs } from '../../model/values/check-inputs'
import type { Value } from '../../model/values/value'
import { type TableFormat, type WrittenCell, writeTable } from '../../tables/write-table'
import { textStream } from '../../tables/written'
import { type Sheet, type SheetColumn, statusOf } from './sheet'

/** Every row in input order, made only as fast as it is read. */
export function exportSweep(sheet: Sheet, format: TableFormat | 'json'): ReadableStream<Uint8Array> {
  return format === 'json' ? textStream(jsonPieces(sheet)) : writeTable(format, tableRows(sheet))
}

async function* tableRows(sheet: Sheet): AsyncGenerator<WrittenCell[]> {
  const { columns } = sheet
  yield headersOf(columns, ['status', 'error'])
  for await (const row of sheet.rows())
    yield [
      ...columns.map((column) => toWritten(column.cellOf(row), column)),
      statusOf(row),
      row.result?.error ?? null,
    ]
}

function toWritten(cell: Value, { role, numeric }: SheetColumn): WrittenCell {
  if (typeof cell === 'object') return cell && writeJson(cell)
  // A carried 12.5 becomes a number in a workbook. A 007 or a 1.10 would lose digits, and stays text.
  return role === 'carried' && numeric && String(Number(cell)) === cell ? Number(cell) : cell
}

async function* jsonPieces(sheet: Sheet): AsyncGenerator<string> {
  const { signature, files } = sheet.sweep.setup
  const carried = sheet.columns.filter(({ role }) => role === 'carried')
  const isRepeated = (name: string, at: number): boolean => carried.findIndex((one) => one.name === name) < at
  const named = carried.map(
    (column, at) =>
      [isRepeated(column.name, at) ? `${column.name} (${at + 1})` : column.name, column] as const,
  )
  for await (const row of sheet.rows()) {
    const given = sheet.reader.inputsOf(row.source).inputs
    const checked = checkInputs(signature, given, files)
    const entry = {
      inputs: checked.ok ? checked.value : given,
      status: statusOf(row),
      result: row.result?.outputs ?? null,
      error: row.result?.error ?? null,
      ...(named.length > 0 && {
        carried: Object.fromEntries(named.map(([name, { cellOf }]) => [name, cellOf(row)])),
      }),
    }
    yield `${row.item === 0 ? '[' : ','}\n${writeJson(entry)}`
  }
  yield '\n]\n'
}
