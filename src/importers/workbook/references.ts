import { type AstExpression, parse, parseA1Ref, parseStructRef, tokenize } from '@borgar/fx/xlsx'
import { messageOf } from '../../model/refusal'
import { quote } from '../../model/wording'
import { type Area, type Book, type DefinedName, firstCell, holds, type Sheet } from './book'
import { type Reference, Untranslatable } from './expression'

const EXTERNAL =
  'A link to another workbook cannot be followed. Copy those cells into this one, or use Data > Edit Links > Break Link'

const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase()

export function parseFormula(text: string): AstExpression {
  if (/^(?:\[\d+\]!'|\w+\|)/.test(text)) throw new Untranslatable(EXTERNAL)
  try {
    // What is left of a deleted cell, `Sheet!#REF!`, is that error.
    const tokens = tokenize(text).filter((token, at, all) => {
      const ahead = token.value === '!' ? 1 : all[at + 1]?.value === '!' ? 2 : 0
      return !ahead || all[at + ahead]?.value !== '#REF!'
    })
    return parse(tokens)
  } catch (error) {
    throw new Untranslatable(`The formula cannot be read (${messageOf(error)}). Enter it again`)
  }
}

function sheetNamed(book: Book, name: string): Sheet | undefined {
  return book.sheets.find((sheet) => same(sheet.name, name))
}

/** What `text` means in a formula at `from`: cells, or a name whose own formula is still to be read. */
export function lookUp(book: Book, text: string, from: Area): Reference | DefinedName {
  // parseA1Ref would take `Parts[Mass]` for the name `Parts`.
  const reference = text.endsWith(']') ? undefined : parseA1Ref(text)
  if (!reference) return inTable(book, text, from)
  if (reference.workbookName && reference.workbookName !== '0') throw new Untranslatable(EXTERNAL)
  const { sheetName } = reference
  if (sheetName?.includes(':'))
    throw new Untranslatable('A range across several sheets is not supported. Name the cell of each sheet')
  const sheet = sheetName ? sheetNamed(book, sheetName) : from.sheet
  if (!sheet) throw new Untranslatable(`There is no sheet ${quote(sheetName ?? '')}. Correct the reference`)
  if ('name' in reference) {
    const known = book.names.get(reference.name.toLowerCase()) ?? []
    const name = known.find(({ scope }) => scope === sheet) ?? known.find(({ scope }) => !scope)
    return name ?? inTable(book, `${reference.name}[]`, from)
  }
  const { top, left, bottom, right, $top, $bottom, trim } = reference.range
  if (trim) throw new Untranslatable('A trimmed range is not supported. Give its first and last cell')
  const area = {
    sheet,
    top: top ?? 0,
    left: left ?? 0,
    bottom: bottom ?? book.bottom,
    right: right ?? book.right,
  }
  const moves = { top: top !== null && !$top, bottom: top !== null && !$bottom }
  return { kind: 'area', area, moves, whole: top === null ? 'columns' : left === null ? 'rows' : undefined }
}

function inTable(book: Book, text: string, from: Area): Reference {
  const { workbookName, table: name = '', columns = [], sections = [] } = parseStructRef(text) ?? {}
  if (workbookName) throw new Untranslatable(EXTERNAL)
  const table = book.tables.find((it) => (name ? same(it.name, name) : holds(it.area, firstCell(from))))
  const positions = columns.map((column) => table?.columns.findIndex((it) => same(it, column)) ?? -1)
  if (!table || positions.includes(-1))
    throw new Untranslatable(
      `The name ${quote(text.replace(/\[\]$/, ''))} is not defined. Define or correct it`,
    )

  const { sheet, top, left, bottom, right } = table.area
  const [first, last] = [top + table.headerRows, bottom - table.totalRows]
  const rowsOf: Record<string, number[]> = {
    all: [top, bottom],
    data: [first, last],
    headers: table.headerRows ? [top] : [],
    totals: table.totalRows ? [bottom] : [],
    'this row': from.top >= first && from.top <= last ? [from.top] : [],
  }
  const rows = (sections.length > 0 ? sections : ['data']).flatMap((section) => rowsOf[section] ?? [])
  if (rows.length === 0) throw new Untranslatable(`${text} is outside its table. Correct the reference`)
  const ends = positions.length > 0 ? positions.map((position) => left + position) : [left, right]
  const moves = sections.includes('this row')
  return {
    kind: 'area',
    area: around(
      rows.flatMap((row) => ends.map((at) => ({ sheet, top: row, bottom: row, left: at, right: at }))),
    ),
    moves: { top: moves, bottom: moves },
  }
}

/** The smallest area that holds them all. There is at least one. */
export function around(areas: Area[]): Area {
  return areas.reduce((a, b) => {
    if (a.sheet !== b.sheet) throw new Untranslatable('A range has its ends on two sheets. Keep it on one')
    return {
      sheet: a.sheet,
      top: Math.min(a.top, b.top),
      left: Math.min(a.left, b.left),
      bottom: Math.max(a.bottom, b.bottom),
      right: Math.max(a.right, b.right),
    }
  })
}

/** The cells that an address or a name stands for, if it is no more than that. */
export function areaNamed(book: Book, text: string, from: Area): Area | undefined {
  try {
    const found = lookUp(book, text, from)
    const cells = 'area' in found ? found : lookUp(book, found.text, from)
    return 'area' in cells ? cells.area : undefined
  } catch (error) {
    if (error instanceof Untranslatable) return undefined
    throw error
  }
}
