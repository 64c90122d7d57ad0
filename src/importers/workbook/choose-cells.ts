import { translateFormulaToR1C1 } from '@borgar/fx/xlsx'
import {
  type Area,
  addressOf,
  areaOf,
  type Cell,
  cellAt,
  cellsIn,
  firstCell,
  isError,
  placeOf,
  sizeOf,
} from './book'
import { walk } from './expression'
import { TOTALS } from './functions'
import type { Step } from './graph'
import type { Labels } from './labels'
import { kindOf } from './ports'

/** More cells than this in a line are a table's, even when each has a caption. */
const SHORT_LIST = 12

const inReadingOrder = (sheets: Cell['sheet'][]) => (a: Cell, b: Cell) =>
  sheets.indexOf(a.sheet) - sheets.indexOf(b.sheet) || a.row - b.row || a.column - b.column

/** How the formulas use the cells. */
export class Usage {
  /** The formulas that read each cell by itself. */
  readonly readers = new Map<Cell, Cell[]>()
  private readonly inTables = new Set<Cell>()
  private readonly inTotals = new Set<Cell>()
  private readonly shapes = new Map<Cell, string>()

  constructor(
    private readonly steps: Step[],
    private readonly read: ReadonlySet<Cell>,
    private readonly sheets: Cell['sheet'][],
  ) {
    const tables = new Map<string, Area>()
    for (const { formula, expression } of steps) {
      const reader = firstCell(formula.area)
      // The cells of an array formula are alike, as are those of a formula that was filled down.
      const shape = translateFormulaToR1C1(formula.text, addressOf(areaOf(reader)))
      for (const cell of cellsIn(formula.area)) this.shapes.set(cell, shape)
      walk(expression, (part, parent) => {
        if (part.kind !== 'area') return
        const size = sizeOf(part.area)
        if (size === 1) this.readers.getOrInsert(firstCell(part.area), []).push(reader)
        else if (size <= SHORT_LIST && parent?.kind === 'call' && TOTALS.has(parent.name))
          for (const cell of cellsIn(part.area)) this.inTotals.add(cell)
        else tables.set(placeOf(part.area), part.area)
      })
    }
    for (const area of tables.values()) for (const cell of cellsIn(area)) this.inTables.add(cell)
  }

  /** The constants that are not a table's, as those with a name or caption and those without. */
  constants(labels: Labels): { labelled: Area[]; bare: Area[] } {
    const found = { labelled: [] as Area[], bare: [] as Area[] }
    const cells = [...this.read].filter(({ formula, stored }) => !formula && !isError(stored))
    for (const cell of cells.sort(inReadingOrder(this.sheets))) {
      const readers = this.readers.get(cell)
      if (!readers && !(this.inTotals.has(cell) && typeof cell.stored === 'number')) continue
      const { definedName, text } = labels.of(areaOf(cell))
      if (!definedName && (this.inTables.has(cell) || this.feedsOneRow(cell, readers ?? []))) continue
      if (definedName || text) found.labelled.push(areaOf(cell))
      else if (cell.stored !== null) found.bare.push(areaOf(cell))
    }
    return found
  }

  /** The formulas that no other reads. A filled row or column of them is one result. */
  results(labels: Labels): Area[] {
    const cells = this.steps.flatMap(({ formula }) => cellsIn(formula.area))
    const left = new Set(cells.filter((cell) => !this.read.has(cell)).sort(inReadingOrder(this.sheets)))
    const results: Area[] = []
    for (const cell of left) {
      const joins = (next: Cell): boolean => left.has(next) && kindOf(next) === kindOf(cell)
      const [down, across] = [this.run(cell, 1, 0, joins), this.run(cell, 0, 1, joins)]
      const line = down.length >= 3 || down.length >= across.length ? down : across
      const captions = (): (string | undefined)[] => line.map((it) => labels.of(areaOf(it)).text)
      const isList = line.length > SHORT_LIST || (line.length > 1 && new Set(captions()).size < line.length)
      const last = (isList && line.at(-1)) || cell
      const area = { ...areaOf(cell), bottom: last.row, right: last.column }
      for (const taken of cellsIn(area)) left.delete(taken)
      results.push(area)
    }
    return results
  }

  /** Whether its formula is filled over a long row or column. */
  isFilled(cell: Cell): boolean {
    return this.fills(cell, 1, 0) || this.fills(cell, 0, 1)
  }

  private fills(cell: Cell, down: number, across: number): boolean {
    const length = (sign: number): number =>
      this.run(cell, sign * down, sign * across, () => true, SHORT_LIST).length
    return length(1) + length(-1) - 1 > SHORT_LIST
  }

  /** Whether the cell is one of a line of data, each of which has its own filled formulas. */
  private feedsOneRow(cell: Cell, readers: Cell[]): boolean {
    const isOwnLine = (reader: Cell): boolean =>
      reader.sheet === cell.sheet
        ? (Math.abs(reader.row - cell.row) <= 1 && this.fills(reader, 1, 0)) ||
          (Math.abs(reader.column - cell.column) <= 1 && this.fills(reader, 0, 1))
        : this.isFilled(reader)
    return readers.length > 0 && readers.length <= SHORT_LIST && readers.every(isOwnLine)
  }

  /** The cell, and those after it with the same formula. */
  private run(
    cell: Cell,
    down: number,
    across: number,
    joins: (cell: Cell) => boolean,
    most = Infinity,
  ): Cell[] {
    const line = [cell]
    while (line.length <= most) {
      const next = cellAt(cell.sheet, cell.row + down * line.length, cell.column + across * line.length)
      if (!next || this.shapes.get(next) !== this.shapes.get(cell) || !joins(next)) break
      line.push(next)
    }
    return line
  }
}
