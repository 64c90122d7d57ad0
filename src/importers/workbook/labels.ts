import { normaliseUnit } from '../../model/units/unit-grammar'
import { type Area, areaOf, type Book, type Cell, cellAt, firstCell, holds, placeOf, sizeOf } from './book'
import { areaNamed } from './references'
import { plainUnit } from './units'

export interface Label {
  /** What the workbook calls the cell in formulas. */
  definedName?: string
  /** Its caption, without the unit. */
  text?: string
  unit?: string
  /** The text after it, when that is not carried as its unit. */
  remark?: string
}

/** How far to the left, and how far up, a caption may stand. */
const REACH = { left: 8, up: 14 }
const BRACKETS = /^(.*\S)\s*(?:\[([^[\]]+)\]|\(([^()]+)\))$/
const TRAILING = /^(.*\S)(?:,| in| \/)\s+(\S+)$/

const isFilled = (cell: Cell | undefined): boolean =>
  cell !== undefined && (cell.stored !== null || !!cell.formula)

/** Finds what people wrote around a cell. */
export class Labels {
  private readonly definedNames = new Map<string, string>()

  /** `values` are the cells that formulas read by themselves: such text is an input, and no caption. */
  constructor(
    book: Book,
    private readonly values: ReadonlySet<Cell>,
  ) {
    for (const { name, text, scope = book.sheets[0] } of [...book.names.values()].flat()) {
      const area = scope && areaNamed(book, text, areaOf({ sheet: scope, row: 0, column: 0 }))
      if (area) this.definedNames.getOrInsert(placeOf(area), name)
    }
  }

  /** A result may stand at the foot of a long column, and is still called by its heading. */
  of(area: Area, isResult = false): Label {
    const cell = firstCell(area)
    const isColumn = area.bottom > area.top
    const { captions, isPastValues } = isColumn ? { captions: [], isPastValues: false } : this.leftOf(cell)
    const next = cellAt(cell.sheet, cell.row, cell.column + 1)
    const isInGrid = captions.length > 0 && (isPastValues || typeof next?.stored === 'number')
    const after = sizeOf(area) === 1 ? this.after(cell) : undefined
    const heading =
      isInGrid || captions.length === 0
        ? this.above(cell, isResult || isColumn ? Infinity : isInGrid ? REACH.up : 1)
        : undefined
    // "Span | L | 6": the words are the caption, and what stands between is a symbol or a unit.
    const [main, ...between] = captions
    const [ofRow, ofColumn] = [main, heading?.text].map((caption) =>
      caption ? splitUnit(caption) : undefined,
    )
    const text = [ofRow?.text, ofColumn?.text].filter(Boolean).join(' ') || undefined
    const afterUnit = after && plainUnit(after, text ?? '', true)
    const units = [
      ofRow?.unit,
      ofColumn?.unit,
      ...between.map((it) => plainUnit(it, text ?? '', it.startsWith('['))),
      afterUnit,
    ].filter((unit) => unit !== undefined)
    const agree = new Set(units.map(normaliseUnit)).size === 1
    // A remark such as "x1000" or "ksi or MPa" may change what the caption's unit means.
    const isQualified = !afterUnit && after !== undefined && after.length <= 12
    // Past other values, a row's unit may not hold for a factor, nor a column's for a count at its foot.
    const isNear =
      afterUnit || (ofColumn?.unit ? heading?.isNear || !cell.formula || isColumn : !isPastValues)
    const unit = agree && isNear && !isQualified && cell.style === 'plain' ? units[0] : undefined
    return {
      definedName: this.definedNames.get(placeOf(area)),
      text: unit || !text ? text : [main, heading?.text].filter(Boolean).join(' '),
      unit,
      remark: unit && afterUnit ? undefined : after,
    }
  }

  private caption(cell: Cell | undefined): string | undefined {
    if (!cell || typeof cell.stored !== 'string' || cell.formula || this.values.has(cell)) return undefined
    return (
      cell.stored
        .replace(/\s+/g, ' ')
        .replace(/[\s:=]+$/, '')
        .trim() || undefined
    )
  }

  /** The captions that stand together before the cell, and whether other values stand between. */
  private leftOf({ sheet, row, column }: Cell): { captions: string[]; isPastValues: boolean } {
    const captions: string[] = []
    let isPastValues = false
    const isBlank = (at: number): boolean => at < column && !isFilled(cellAt(sheet, row, at))
    for (let at = column - 1; at >= column - REACH.left && captions.length < 3; at--) {
      const neighbour = cellAt(sheet, row, at)
      const caption = this.caption(neighbour)
      if (caption) {
        captions.unshift(caption)
        if (caption.length > 6 && !plainUnit(caption, '', true)) break
      } else if (isFilled(neighbour) && !/^[\s:=]*$/.test(String(neighbour?.stored))) {
        if (captions.length === 0) {
          // Two blank columns part one table from the next.
          if (isBlank(at + 1) && isBlank(at + 2)) break
          isPastValues = true
          continue
        }
        // What follows another value may be that one's unit.
        if (captions.length > 1 || plainUnit(captions[0] ?? '', '', true)) captions.shift()
        break
      }
    }
    return { captions, isPastValues }
  }

  /** Straight above a value that stands alone, or at the head of its column. */
  private above({ sheet, row, column }: Cell, reach: number): { text: string; isNear: boolean } | undefined {
    const below = cellAt(sheet, row + 1, column)
    if (reach === 1 && typeof below?.stored === 'number' && !below.formula) return undefined
    for (let at = row - 1; at >= Math.max(0, row - reach); at--) {
      const neighbour = cellAt(sheet, at, column)
      const caption = this.caption(neighbour)
      // A first row that only starts a schedule has gaps.
      if (!isFilled(neighbour) && !isFilled(cellAt(sheet, at, column - 1))) break
      if (!caption) continue
      const over = plainUnit(caption, '', true) && this.caption(cellAt(sheet, at - 1, column))
      const text = over ? `${over} [${caption.replace(/^[[(]|[\])]$/g, '')}]` : caption
      return { text, isNear: at === row - 1 }
    }
    return undefined
  }

  /** The next cell's text, unless it is a choice of units or the caption of a further value. */
  private after({ sheet, row, column }: Cell): string | undefined {
    const next = cellAt(sheet, row, column + 1)
    if (!next || typeof next.stored !== 'string') return undefined
    if (!this.caption(next) || sheet.rules.some(({ areas }) => areas.some((area) => holds(area, next))))
      return next.formula || this.values.has(next)
        ? `see ${placeOf(areaOf(next)).slice(sheet.name.length + 1)}`
        : undefined
    return typeof cellAt(sheet, row, column + 2)?.stored === 'number' ? undefined : this.caption(next)
  }
}

function splitUnit(caption: string): { text: string; unit?: string } {
  const [, text = caption, square, round] = BRACKETS.exec(caption) ?? []
  const [, before = caption, trailing] = TRAILING.exec(caption) ?? []
  const inBrackets = plainUnit(square ?? round ?? '', text, square !== undefined)
  if (inBrackets) return { text, unit: inBrackets }
  const unit = plainUnit(trailing ?? '', before, false)
  return unit ? { text: before, unit } : { text: caption }
}
