import type { Cell, TableRow } from '../model/sweeps/cell'
import { hasContent } from './table'
import type { Attributes, WorkbookParts } from './workbook-parts'

/** `scaled` shows 12,000 as 12. */
export type Style = 'plain' | 'date' | 'percent' | 'scaled'

export interface CellContext {
  strings: string[]
  styles: Style[]
  from1904: boolean
}

const MOST_COLUMNS = 16_384
export const DAY_MS = 86_400_000
/** The numbers of the built-in formats, from ECMA-376. */
const BUILT_IN = { percent: /^(?:9|10)$/, date: /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/ }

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

export async function readStyles(parts: WorkbookParts, path: string): Promise<Style[]> {
  const codes = new Map<string, string>()
  const styles: Style[] = []
  let ofCells = false
  await parts.read(path, {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (tag === 'numFmt') codes.set(numFmtId, formatCode)
      else if (tag === 'cellXfs') ofCells = true
      else if (tag === 'xf' && ofCells) styles.push(styleOf(numFmtId, codes.get(numFmtId)))
    },
    close(tag) {
      if (tag === 'cellXfs') ofCells = false
    },
  })
  return styles
}

function styleOf(id: string, code: string | undefined): Style {
  // Text in quotes is only shown: 0.0 "mm" is no date.
  const marks = code?.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, '')
  if (marks === undefined ? BUILT_IN.percent.test(id) : marks.includes('%')) return 'percent'
  if (marks && /[0#?],+(?![0#?,])/.test(marks)) return 'scaled'
  return (marks === undefined ? BUILT_IN.date.test(id) : /[dmyhs]/i.test(marks)) ? 'date' : 'plain'
}

/** A cell that is merged downwards, from below the line `under`, gives its value to each of its rows. */
export async function* sheetRows(
  parts: WorkbookParts,
  path: string,
  context: CellContext,
  { merged, under }: { merged: Map<string, number>; under: number } = { merged: new Map(), under: 0 },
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
        const last = row.line > under ? merged.get(attributes.r ?? '') : undefined
        if (last) spans.set(at, { cell, last })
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

function columnOf(reference: string): number {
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
  if (hasFormula && (stored === null || (stored === '' && t !== 'str')))
    return {
      text: '',
      fault: 'its formula has no stored value. Open the workbook in a spreadsheet program and save it',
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
  if (style !== 'percent') return number
  const [digits, exponent] = number.toExponential().split('e')
  return { text: `${Number(`${digits}e${Number(exponent) + 2}`)}%`, fraction: number }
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
