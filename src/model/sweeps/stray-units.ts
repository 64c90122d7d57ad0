import { unitOf } from '../types/type-units'
import { canConvert, isSameUnit } from '../units/convert'
import { quote } from '../wording'
import { type Cell, isBlank, type TableRow, textOf } from './cell'
import type { Column } from './columns'
import { splitHeader } from './headers'

const IN_A_UNIT = /(?<=\b[iI]n )[^\s,;:()[\]]*[^\s,;:()[\].]/g
const NAMES_UNITS = /^$|\b(?:units?|uom|einheit|unit[éà]s?|unidad|eenheid|enhet)(?!\p{L})/iu

/** What a cell of a row of units says: `mm`, `[mm]` or `in mm`. */
export function unitIn(cell: Cell | undefined): string | null {
  const text = textOf(cell).trim()
  return text.replace(/^\[(.*)\]$|^\((.*)\)$/, '$1$2').replace(/^in (?=\S+$)(?!lb|oz)/, '') || null
}

function doubtOf(column: Column, own: string, unit: string, reason: string): string {
  const mapping = quote(`${column.header}=${column.name} [${unit}]`)
  return `Column ${quote(column.header ?? '')} has no unit, so it would be read in ${own}, but ${reason}. Put the unit in its header, or add --map ${mapping}.`
}

/** For a column with no unit of its own: the rows above the header name one that may be meant for it. */
export function whyUnitAboveDiffers(column: Column, at: number, above: TableRow[]): string | undefined {
  const own = column.type && unitOf(column.type)
  if (!own) return undefined
  for (const row of above.toReversed()) {
    const units = unitsOver(row, at, row === above.at(-1)).filter((unit) => canConvert(unit, own))
    const other = units.find((unit) => !isSameUnit(unit, own))
    if (other) return doubtOf(column, own, other, `row ${row.line} says ${other}`)
    if (units.length > 0) break
  }
  return undefined
}

export function mayHoldUnits(column: Column | undefined): boolean {
  return column?.role === 'carried' && NAMES_UNITS.test((column.header ?? '').replaceAll('_', ' ').trim())
}

/** For a column with no unit of its own: the cell on its right, which is not read, names another than its port's. */
export function whyUnitBesideDiffers(column: Column, at: number, row: TableRow): string | undefined {
  const [own, beside] = [column.type && unitOf(column.type), unitIn(row.cells[at + 1])]
  if (!own || !beside || beside === own || !canConvert(beside, own) || isSameUnit(beside, own))
    return undefined
  const doubt = doubtOf(column, own, beside, `row ${row.line} says ${beside} on its right`)
  return `${doubt} Where the rows differ, write each unit in the cell with its number.`
}

/** A title may say `in mm`. The row next to the header may also hold units, or headings that span columns. */
function unitsOver({ cells }: TableRow, at: number, isNearest: boolean): string[] {
  const heading = textOf(cells.slice(0, at + 1).findLast((cell) => !isBlank(cell)))
  const near = isNearest ? [unitIn(cells[at]), splitHeader(heading).unit] : []
  const inWords = cells.flatMap((cell) => textOf(cell).match(IN_A_UNIT) ?? [])
  return [...near.filter((unit) => unit !== null), ...inWords]
}
