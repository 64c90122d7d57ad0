import { posix } from 'node:path'
import { describeLimit, type LimitName, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { readWorkbook, WORKBOOK } from '../../tables/read-xlsx'
import { unescaped } from '../../tables/sheet-rows'
import { type Attributes, WorkbookParts } from '../../tables/workbook-parts'
import { areaOf, type Book, type Cell, firstCell, type Sheet, sizeOf, type Table } from './book'
import { readArea, readSheet } from './read-sheet'

const SAVE_AS = 'Open it in Excel or LibreOffice, and save it as an Excel workbook (.xlsx).'
/** How an .xls begins, and so does an encrypted .xlsx. */
const COMPOUND_FILE = 'd0cf11e0'

const refuse = (message: string): Refusal => new Refusal('invalid', message)

export function checkLimit(amount: number, limits: Limits, name: LimitName, what: string): void {
  if (amount <= limits[name]) return
  throw new Refusal('too_large', `The workbook has more ${what} than ${describeLimit(limits, name)}.`)
}

async function openParts(content: Blob, limits: Limits): Promise<WorkbookParts> {
  checkLimit(content.size, limits, 'archiveBytes', 'bytes')
  const start = Buffer.from(await content.slice(0, 4).arrayBuffer())
  if (start.toString('hex') === COMPOUND_FILE) {
    const isEncrypted = Buffer.from(await content.arrayBuffer()).includes('EncryptedPackage', 0, 'utf16le')
    throw refuse(
      isEncrypted
        ? 'The workbook is encrypted. Remove its password (File > Info > Protect Workbook), and import that copy.'
        : `The workbook is in the old .xls format. ${SAVE_AS}`,
    )
  }
  const parts = start.toString('latin1').startsWith('PK') ? await WorkbookParts.open(content, limits) : null
  if (parts?.has('xl/vbaProject.bin') || parts?.has('xl/macrosheets/sheet1.xml')) {
    throw refuse(
      'The workbook has macros, which may change its cells and cannot be converted. If the formulas do the ' +
        'whole calculation, save a copy as .xlsx, which drops the macros. Otherwise write it in Python.',
    )
  }
  if (!parts?.has(WORKBOOK)) throw refuse(`The file is no .xlsx workbook. ${SAVE_AS}`)
  return parts
}

export async function readBook(content: Blob, limits: Limits): Promise<Book> {
  const parts = await openParts(content, limits)
  const { sheets, context } = await readWorkbook(parts)
  const { from1904 } = context
  const book: Book = { sheets: [], formulas: [], names: new Map(), tables: [], bottom: 0, right: 0, from1904 }
  let cells = 0
  const count = (cell: Cell): void => {
    const area = cell.formula?.area ?? areaOf(cell)
    cells += sizeOf(area)
    checkLimit(cells, limits, 'workbookCells', 'filled cells')
    if (cell.formula) checkLimit(book.formulas.push(cell.formula), limits, 'workbookFormulas', 'formulas')
    book.bottom = Math.max(book.bottom, area.bottom + 1)
    book.right = Math.max(book.right, area.right + 1)
  }
  for (const { name, path } of sheets) {
    const sheet: Sheet = { name: unescaped(name), cells: new Map(), rules: [], hiddenRows: new Set() }
    book.sheets.push(sheet)
    await readSheet(parts, path, sheet, context, count)
    book.tables.push(...(await readTables(parts, path, sheet)))
  }
  for (const formula of book.formulas) {
    const { area } = formula
    for (let top = area.top; top <= area.bottom; top++)
      for (let left = area.left; left <= area.right; left++)
        firstCell({ ...area, top, left }).formula = formula
  }
  await readNames(parts, book)
  return book
}

async function readNames(parts: WorkbookParts, book: Book): Promise<void> {
  let attributes: Attributes = {}
  let text = ''
  await parts.read(WORKBOOK, {
    open(tag, given) {
      ;[attributes, text] = [given, '']
      if (tag === 'calcPr' && /^(?:0|false)$/.test(given.fullPrecision ?? '')) {
        throw refuse(
          'The workbook rounds every cell to the digits that it shows. Turn off "Set precision as displayed", ' +
            'use ROUND where you need it, and save it.',
        )
      }
    },
    text(piece) {
      text += piece
    },
    close(tag) {
      const { name, localSheetId } = attributes
      if (tag !== 'definedName' || !name || name.startsWith('_xlnm.')) return
      const scope = localSheetId === undefined ? undefined : book.sheets[Number(localSheetId)]
      book.names.getOrInsert(name.toLowerCase(), []).push({ name, text, scope })
    },
  })
}

async function readTables(parts: WorkbookParts, sheetPath: string, sheet: Sheet): Promise<Table[]> {
  const { dir, base } = posix.parse(sheetPath)
  const paths: string[] = []
  await parts.read(`${dir}/_rels/${base}.rels`, {
    open(_, { Type, Target }) {
      if (Target && Type?.endsWith('/table')) paths.push(posix.resolve(`/${dir}`, Target).slice(1))
    },
  })
  const tables: Table[] = []
  for (const path of paths) {
    await parts.read(path, {
      open(tag, { name = '', displayName = name, ref = '', headerRowCount = '1', totalsRowCount = '0' }) {
        if (tag === 'tableColumn') tables.at(-1)?.columns.push(unescaped(name))
        if (tag !== 'table') return
        const [headerRows, totalRows] = [Number(headerRowCount), Number(totalsRowCount)]
        tables.push({ name: displayName, area: readArea(sheet, ref), columns: [], headerRows, totalRows })
      },
    })
  }
  return tables
}
