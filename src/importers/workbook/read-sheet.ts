import { parseA1Range, translateFormulaToA1, translateFormulaToR1C1 } from '@borgar/fx/xlsx'
import { type CellContext, Content, DAY_MS, dayZero, unescaped } from '../../tables/sheet-rows'
import type { Attributes, WorkbookParts } from '../../tables/workbook-parts'
import type { Scalar, Sheet } from './book'
import { type Area, addressOf, areaOf, type Cell, type Formula, keyOf, type Rule } from './book'

const LAST = { row: 1_048_575, column: 16_383 }

const isOn = (flag: string | undefined): boolean => flag === '1' || flag === 'true'

export function readArea(sheet: Sheet, address: string): Area {
  const range = parseA1Range(address)
  if (!range) throw new Error(`${address} is no address`)
  const { top, left, bottom, right } = range
  return { sheet, top: top ?? 0, left: left ?? 0, bottom: bottom ?? LAST.row, right: right ?? LAST.column }
}

function storedValue(
  text: string | null,
  type: string | undefined,
  { strings, from1904 }: CellContext,
): Scalar | null {
  if (type === 'str' || type === 'inlineStr') return text === null ? null : unescaped(text)
  if (!text?.trim()) return null
  if (type === 's') return strings[Number(text)] ?? null
  if (type === 'b') return isOn(text)
  if (type === 'e') return { error: text }
  const utc = `${text.replace(/Z$/, '')}${text.includes('T') ? 'Z' : ''}`
  const number = type === 'd' ? (Date.parse(utc) - dayZero(from1904)) / DAY_MS : Number(text)
  if (!Number.isFinite(number)) throw new Error(`${text} is no number`)
  return number
}

/** Fills `sheet`. `count` hears of each cell that holds something, and may refuse it. */
export async function readSheet(
  parts: WorkbookParts,
  path: string,
  sheet: Sheet,
  context: CellContext,
  count: (cell: Cell) => void,
): Promise<void> {
  const content = new Content()
  /** Each in R1C1, which is the same for all the cells that share it. */
  const shared = new Map<string | undefined, string>()
  let [row, column] = [-1, -1]
  let ofCell: Attributes = {}
  let ofFormula: Attributes | null = null
  let rule: Rule | null = null
  let text = ''
  let formulaText = ''

  function formulaOf(cell: Cell, { t, si, ref }: Attributes): Formula {
    const area = areaOf(cell)
    if (t === 'array' || t === 'dataTable') {
      const kind = t === 'array' && ofCell.cm ? 'dynamic' : t
      return { text: formulaText, area: ref ? readArea(sheet, ref) : area, kind }
    }
    if (t === 'shared' && formulaText) shared.set(si, translateFormulaToR1C1(formulaText, addressOf(area)))
    const own = formulaText || translateFormulaToA1(shared.get(si) ?? '', addressOf(area))
    return { text: own, area, kind: 'plain' }
  }

  function endCell(): void {
    const stored = storedValue(content.take(), ofCell.t, context)
    const cell: Cell = { sheet, row, column, stored, style: context.styles[Number(ofCell.s ?? 0)] ?? 'plain' }
    // LibreOffice saves a typed TRUE as a formula.
    const isFlag =
      typeof stored === 'boolean' &&
      /^(?:TRUE|FALSE)\(\)$/.test(formulaText) &&
      !ofFormula?.t?.startsWith('s')
    // Excel marks the later cells of a spilled array with an empty formula.
    if (ofFormula && !isFlag && (formulaText || ofFormula.t)) cell.formula = formulaOf(cell, ofFormula)
    if (stored !== null || cell.formula) count(cell)
    else if (cell.style === 'plain') return
    sheet.cells.set(keyOf(row, column), cell)
  }

  const addAreas = (list: string): void => {
    for (const address of list.split(/\s+/)) if (address) rule?.areas.push(readArea(sheet, address))
  }

  await parts.read(path, {
    open(tag, given) {
      content.open(tag)
      text = ''
      if (tag === 'row') {
        ;[row, column] = [given.r ? Number(given.r) - 1 : row + 1, -1]
        if (isOn(given.hidden)) sheet.hiddenRows.add(row)
      } else if (tag === 'c') {
        if (given.r) ({ top: row, left: column } = readArea(sheet, given.r))
        else column++
        ;[ofCell, ofFormula] = [given, null]
        content.take()
      } else if (tag === 'f') ofFormula = given
      else if (tag === 'dataValidation') {
        const { type = 'none', operator = 'between', errorStyle = 'stop' } = given
        rule = { areas: [], type, operator, formulas: [] }
        addAreas(given.sqref ?? '')
        // A list whose alert is off still says what the author meant to be chosen.
        if (errorStyle === 'stop' && (type === 'list' || isOn(given.showErrorMessage))) sheet.rules.push(rule)
      }
    },
    text(piece) {
      content.text(piece)
      text += piece
    },
    close(tag) {
      content.close(tag)
      if (tag === 'f') formulaText = unescaped(text)
      else if (tag === 'c') endCell()
      else if (tag === 'formula1' || tag === 'formula2') rule?.formulas.push(text.trim())
      else if (tag === 'sqref') addAreas(text)
      else if (tag === 'dataValidation') rule = null
    },
  })
}
