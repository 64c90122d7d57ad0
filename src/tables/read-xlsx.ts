import { posix } from 'node:path'
import { Refusal } from '../model/refusal'
import { listed, quote } from '../model/wording'
import {
  type CellContext,
  columnOf,
  type Merges,
  readSharedStrings,
  readStyles,
  sheetRows,
} from './sheet-rows'
import {
  type FoundHeader,
  findHeader,
  firstRows,
  HEADER_WITHIN,
  knownHeaders,
  rowsUnder,
  type Table,
  type TableOptions,
} from './table'
import { WorkbookParts } from './workbook-parts'

export const WORKBOOK = 'xl/workbook.xml'

interface Sheet {
  name: string
  path: string
  hidden: boolean
}

export async function readXlsx(content: Blob, options: TableOptions): Promise<Table> {
  const parts = await WorkbookParts.open(content, options.limits)
  if (!parts.has(WORKBOOK))
    throw new Refusal('invalid', 'The table is a zip, but no .xlsx workbook. Save it as .xlsx or CSV.')
  const { sheets, context } = await readWorkbook(parts)
  const names = sheets.map(({ name }) => name)
  const refuse = (why: string, among: string[]): Refusal => {
    const message = `${why} Choose ${listed(among.map(quote), 'or')} with --sheet.`
    return Refusal.ofProblems([{ path: 'table.sheet', message }], { sheets: names })
  }
  const wanted = options.sheet?.trim().toLowerCase()
  const candidates = sheets.filter(({ name, hidden }) =>
    wanted === undefined ? !hidden : name.trim().toLowerCase() === wanted,
  )
  if (options.sheet !== undefined && candidates.length === 0)
    throw refuse(`The workbook has no sheet ${quote(options.sheet)}.`, names)

  const found: (FoundHeader & Sheet)[] = []
  for (const sheet of candidates) {
    const header = findHeader(await firstRows(sheetRows(parts, sheet.path, context), HEADER_WITHIN), options)
    if (header) found.push({ ...header, ...sheet })
  }
  const most = Math.max(...found.map(knownHeaders))
  const best = found.filter((sheet) => knownHeaders(sheet) === most)
  const [chosen] = best
  if (!chosen) throw new Refusal('invalid', 'The table is empty.')
  if (best.length > 1 && most > 0)
    throw refuse(
      'Several sheets have columns for these inputs.',
      best.map(({ name }) => name),
    )
  const merged = await mergesOf(parts, chosen.path)
  const spread = { merged, under: chosen.row.line, width: chosen.row.cells.length }
  return {
    header: chosen.row,
    above: chosen.above,
    rows: () => rowsUnder(chosen.row, sheetRows(parts, chosen.path, context, spread)),
    separator: null,
    sheets: names,
    sheet: chosen.name,
  }
}

const isSet = (flag: string | undefined): boolean => flag === '1' || flag === 'true'

export async function readWorkbook(parts: WorkbookParts): Promise<{ sheets: Sheet[]; context: CellContext }> {
  const paths = new Map<string, string>()
  await parts.read('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type, Target }) {
      if (!Id || !Type || !Target) return
      const path = posix.resolve('/xl', Target).slice(1)
      paths.set(`id ${Id}`, path).set(posix.basename(Type), path)
    },
  })
  const sheets: Sheet[] = []
  let [from1904, isUncalculated] = [false, false]
  await parts.read(WORKBOOK, {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 = isSet(attributes.date1904)
      if (tag === 'calcPr') isUncalculated = isSet(attributes.fullCalcOnLoad)
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const path = paths.get(`id ${id}`)
      const { name = '', state = 'visible' } = attributes
      if (tag === 'sheet' && path) sheets.push({ name, path, hidden: state !== 'visible' })
    },
  })
  const strings = await readSharedStrings(parts, paths.get('sharedStrings') ?? '')
  return {
    sheets,
    context: { strings, ...(await readStyles(parts, paths.get('styles') ?? '')), from1904, isUncalculated },
  }
}

/** Merged ranges are listed after the rows, hence a pass of its own. */
async function mergesOf(parts: WorkbookParts, path: string): Promise<Merges> {
  const merged: Merges = new Map()
  let tail = ''
  for await (const piece of parts.texts(path)) {
    const text = tail + piece
    for (const [, first = '', letters = '', line] of text.matchAll(
      /<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+):([A-Z]+)(\d+)["']/g,
    ))
      merged.set(first, { line: Number(line), column: columnOf(letters) })
    tail = text.slice(-100)
  }
  return merged
}
