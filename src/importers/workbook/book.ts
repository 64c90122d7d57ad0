import { toCol } from '@borgar/fx/xlsx'
import type { Style } from '../../tables/number-format'

export type Scalar = number | string | boolean | { error: string }

/** Rows and columns count from 0, and both ends belong to it. */
export interface Area {
  sheet: Sheet
  top: number
  left: number
  bottom: number
  right: number
}

export interface Formula {
  /** Without its `=`. */
  text: string
  /** The cells that it fills: several for an array formula. */
  area: Area
  kind: 'plain' | 'array' | 'dynamic' | 'dataTable'
}

export interface Cell {
  sheet: Sheet
  row: number
  column: number
  /** What the workbook was saved with. */
  stored: Scalar | null
  style: Style
  formula?: Formula
}

/** A rule of Data Validation that refuses what breaks it. */
export interface Rule {
  areas: Area[]
  type: string
  operator: string
  formulas: string[]
}

export interface Sheet {
  name: string
  /** By `keyOf`, row after row. */
  cells: Map<number, Cell>
  rules: Rule[]
  hiddenRows: Set<number>
}

export interface Table {
  name: string
  area: Area
  columns: string[]
  headerRows: number
  totalRows: number
}

export interface DefinedName {
  name: string
  text: string
  /** The sheet that it is known on, unless it is known on all. */
  scope?: Sheet
}

export interface Book {
  sheets: Sheet[]
  formulas: Formula[]
  /** By lower-case name. */
  names: Map<string, DefinedName[]>
  tables: Table[]
  /** The first row and column that no sheet uses, where `A:A` and `1:1` end. */
  bottom: number
  right: number
  from1904: boolean
}

const COLUMNS = 16_384

export const keyOf = (row: number, column: number): number => row * COLUMNS + column

export const cellAt = (sheet: Sheet, row: number, column: number): Cell | undefined =>
  column < 0 ? undefined : sheet.cells.get(keyOf(row, column))

/** A blank cell is made on demand, and stays the same object. */
export function firstCell({ sheet, top: row, left: column }: Area): Cell {
  const blank = (): Cell => ({ sheet, row, column, stored: null, style: 'plain' })
  return sheet.cells.getOrInsertComputed(keyOf(row, column), blank)
}

export function areaOf({ sheet, row, column }: Pick<Cell, 'sheet' | 'row' | 'column'>): Area {
  return { sheet, top: row, left: column, bottom: row, right: column }
}

export const heightOf = ({ top, bottom }: Area): number => bottom - top + 1
export const widthOf = ({ left, right }: Area): number => right - left + 1
export const sizeOf = (area: Area): number => heightOf(area) * widthOf(area)

export const overlap = (a: Area, b: Area): boolean =>
  a.sheet === b.sheet && a.top <= b.bottom && a.bottom >= b.top && a.left <= b.right && a.right >= b.left

export const holds = (area: Area, cell: Cell): boolean => overlap(area, areaOf(cell))

/** Those that the workbook has, which leaves out most blank ones. */
export function cellsIn({ sheet, top, left, bottom, right }: Area): Cell[] {
  const cells: Cell[] = []
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const cell = sheet.cells.get(keyOf(row, column))
      if (cell) cells.push(cell)
    }
  }
  return cells
}

/** `B3` or `B3:C9` */
export function addressOf(area: Area): string {
  const start = `${toCol(area.left)}${area.top + 1}`
  return sizeOf(area) === 1 ? start : `${start}:${toCol(area.right)}${area.bottom + 1}`
}

/** `Loads!B3`, as messages and flags have it. */
export const placeOf = (area: Area): string => `${area.sheet.name}!${addressOf(area)}`

export const isError = (scalar: Scalar | null): scalar is { error: string } =>
  typeof scalar === 'object' && scalar !== null

/** Before March 1900 a cell in a date's format holds a time of day or a duration. */
export const isDate = ({ style, stored }: Cell): boolean =>
  style === 'date' && typeof stored === 'number' && stored >= 61
