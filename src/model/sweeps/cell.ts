/** A workbook's cell that is more than it shows. */
export type MarkedCell =
  /** Shown as a percentage. */
  | { text: string; fraction: number }
  /** Its format adds a unit or a scale. `suffix` is null for a scale. */
  | { text: string; stored: number; suffix: string | null }
  /** It has no value. `fault` is a clause on why. */
  | { text: string; fault: string }

/** Every cell of a text table is a string. Null is an empty one. */
export type Cell = string | number | boolean | null | MarkedCell

export interface TableRow {
  /** From 1, as a spreadsheet numbers it. */
  line: number
  cells: Cell[]
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'object' ? (cell?.text ?? '') : String(cell ?? '')
}

/** Without what only its format says. */
export function undressed(cell: Cell): Cell {
  return typeof cell === 'object' && cell !== null && 'stored' in cell ? cell.stored : cell
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '')
}

/** @example columnLetters(26) // 'AA' */
export function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26))
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter
}
