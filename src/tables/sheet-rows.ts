import type { Cell, TableRow } from '../model/sweeps/cell'
import { type Dressing, dressingOf, type Style, styleOf } from './number-format'
import { hasContent } from './table'
import type { Attributes, WorkbookParts } from './workbook-parts'

export interface CellContext {
  strings: string[]
  styles: Style[]
  dressings: (Dressing | undefined)[]
  from1904: boolean
  /** The workbook asks to be calculated when it is opened, as its writer could not. */
  isUncalculated: boolean
}

/** Where a merged range ends, by its first cell. */
export type Merges = Map<string, { line: number; column: number }>

const MOST_COLUMNS = 16_384
export const DAY_MS = 86_400_000

export const unescaped = (text: string): string =>
  text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))

/** Gathers the text of `t` and `v` elements, without the phonetic guides among them. */
export class Content {
  private gathered: string | null = null
  private inside = false
  private inGuide = false

  open(tag: string): void {
    if (tag === 'rPh') this.inGuide = true
    this.inside = !this.inGuide && (tag === 't' || tag === 'v')
    if (this.inside) this.gathered ??= ''
  }

  text = (text: string): void => {
    if (this.inside) this.gathered += text
  }

  close(tag: string): void {
    if (tag === 'rPh') this.inGuide = false
    this.inside = false
  }

  take(): string | null {
    const { gathered } = this
    this.gathered = null
    return gathered
  }
}

export async function readSharedStrings(parts: WorkbookParts, path: string): Promise<string[]> {
  const strings: string[] = []
  const content = new Content()
  await parts.read(path, {
    open: (tag) => content.open(tag),
    text: content.text,
    close(tag) {
      content.close(tag)
      if (tag === 'si') strings.push(unescaped(content.take() ?? ''))
    },
  })
  return strings
}

export async function readStyles(
  parts: WorkbookParts,
  path: string,
): Promise<Pick<CellContext, 'styles' | 'dressings'>> {
  const codes = new Map<string, string>()
  const styles: Style[] = []
  const dressings: CellContext['dressings'] = []
  let ofCells = false
  await parts.read(path, {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (tag === 'numFmt') codes.set(numFmtId, formatCode)
      else if (tag === 'cellXfs') ofCells = true
      else if (tag === 'xf' && ofCells) {
        styles.push(styleOf(numFmtId, codes.get(numFmtId)))
        dressings.push(dressingOf(codes.get(numFmtId)))
      }
    },
    close(tag) {
      if (tag === 'cellXfs') ofCells = false
    },
  })
  return { styles, dressings }
}

/** A merged cell below the line `under` gives its value to each of its rows, and of its columns within `width`. */
export async function* sheetRows(
  parts: WorkbookParts,
  path: string,
  context: CellContext,
  { merged, under, width }: { merged: Merges; under: number; width: number } = {
    merged: new Map(),
    under: 0,
    width: 0,
  },
): AsyncGenerator<TableRow[]> {
  const rows: TableRow[] = []
  const content = new Content()
  const spans = new Map<number, { cell: Cell; last: number }>()
  let row: TableRow = { line: 0, cells: [] }
  let attributes: Attributes = {}
  let hasFormula = false
  const scanning = parts.scan(path, {
    open(tag, given) {
      content.open(tag)
      if (tag === 'row') row = { line: Number(given.r) || row.line + 1, cells: [] }
      else if (tag === 'c') [attributes, hasFormula] = [given, false]
      else if (tag === 'f') hasFormula = true
    },
    text: content.text,
    close(tag) {
      content.close(tag)
      if (tag === 'c') {
        const at = attributes.r ? columnOf(attributes.r) : row.cells.length
        const cell = toCell(content.take(), attributes, hasFormula, context)
        const end = row.line > under ? merged.get(attributes.r ?? '') : undefined
        if (end) {
          const right = Math.max(at, Math.min(end.column, width - 1))
          for (let column = at; column <= right; column++) spans.set(column, { cell, last: end.line })
        }
        if (cell !== null || !attributes.r) put(row, at, cell)
      } else if (tag === 'row' && hasContent(row)) {
        for (const [at, { cell, last }] of spans) if (row.line <= last) put(row, at, cell)
        rows.push(row)
      }
    },
  })
  for await (const _ of scanning) yield rows.splice(0)
}

function put({ cells }: TableRow, at: number, cell: Cell): void {
  if (at < 0 || at >= MOST_COLUMNS) throw new Error('a cell lies outside the sheet')
  while (cells.length < at) cells.push(null)
  cells[at] = cell
}

export function columnOf(reference: string): number {
  let column = 0
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64
  return column - 1
}

function toCell(
  stored: string | null,
  { t, s }: Attributes,
  hasFormula: boolean,
  context: CellContext,
): Cell {
  // XlsxWriter, and so pandas, stores 0 for every formula.
  const isStandIn = stored === '0' && context.isUncalculated
  if (hasFormula && (stored === null || isStandIn || (stored === '' && t !== 'str')))
    return {
      text: '',
      fault:
        'its formula has no stored value. Open the workbook in a spreadsheet program, recalculate it and save it',
    }
  if (!stored) return null
  if (t === 's') return context.strings[Number(stored)] ?? null
  if (t === 'b') return stored === '1' || stored === 'true'
  if (t === 'e') return { text: stored, fault: `the cell holds the error ${stored}` }
  const number = Number(stored)
  if ((t !== undefined && t !== 'n') || !Number.isFinite(number)) return unescaped(stored)
  if (!Number.isSafeInteger(number) && /^-?\d+$/.test(stored)) return stored
  const style = context.styles[Number(s ?? 0)]
  if (style === 'date') return dateText(number, context.from1904)
  if (style === 'percent') {
    const [digits, exponent] = number.toExponential().split('e')
    return { text: `${Number(`${digits}e${Number(exponent) + 2}`)}%`, fraction: number }
  }
  const dressing = context.dressings[Number(s ?? 0)]
  return dressing ? { text: String(number), stored: number, ...dressing } : number
}

/** The time from which a workbook counts its days. */
export const dayZero = (from1904: boolean): number =>
  from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)

/** As text, so that an 8.8 which a spreadsheet took for 8 August is a bad cell, and not 46242. */
export function dateText(days: number, from1904: boolean): string {
  const date = new Date(dayZero(from1904) + Math.round(days * DAY_MS))
  const text = date.toJSON()?.replace(/(?:\.000)?Z$/, '') ?? `day ${days}`
  return days >= 0 && days < 1 ? text.slice(11) : text.replace('T00:00:00', '')
}
