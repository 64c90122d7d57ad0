import { Refusal } from '../model/refusal'
import { readCsv } from './read-csv'
import type { Table, TableOptions } from './table'

const ZIP = '504b0304'
const COMPOUND_FILE = 'd0cf11e0'

/** Opens CSV, pasted cells or a workbook, by what the content is and not by its name. */
export async function readTable(content: Blob, options: TableOptions): Promise<Table> {
  const start = (await content.slice(0, 4).bytes()).toHex()
  if (start === ZIP) return (await import('./read-xlsx')).readXlsx(content, options)
  if (start === COMPOUND_FILE) {
    throw new Refusal(
      'invalid',
      'The table is an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.',
    )
  }
  if (options.sheet !== undefined)
    throw new Refusal('invalid', 'The table is text and has no sheets. Leave out --sheet.')
  return readCsv(content, options)
}
