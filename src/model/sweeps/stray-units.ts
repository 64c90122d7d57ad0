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

interface Surroundings {
  /** The rows above the header. */
  above: TableRow[]
  firstRow: Cell[]
  /** The column on its right, unless the user has said what that is. */
  next: Column | undefined
}

/**
 * Why a column that has no unit of its own may not be in its port's: the table names one where it could be meant
 * for this column, or for something else.
 */
export function whyUnitIsInDoubt(column: Column, at: number, around: Surroundings): string | undefined {
  const own = column.type && unitOf(column.type)
  if (!own) return undefined
  const start = `Column ${quote(column.header ?? '')} has no unit, so it would be read in ${own}`
  const advice = (unit: string): string =>
    `Put the unit in its header, or add --map ${quote(`${column.header}=${column.name} [${unit}]`)}.`

  const { above, firstRow, next } = around
  const beside = unitIn(firstRow[at + 1])
  const holdsUnits =
    next?.role === 'carried' && NAMES_UNITS.test((next.header ?? '').replaceAll('_', ' ').trim())
  if (holdsUnits && beside && canConvert(beside, own))
    return `${start}. Column ${quote(next.name)} seems to hold the units of ${column.name}, and is not read. ${advice(beside)} Where they differ, write each in the cell of its number.`

  for (const row of above.toReversed()) {
    const units = unitsOver(row, at, row === above.at(-1)).filter((unit) => canConvert(unit, own))
    const other = units.find((unit) => !isSameUnit(unit, own))
    if (other) return `${start}, but row ${row.line} says ${other}. ${advice(other)}`
    if (units.length > 0) break
  }
  return undefined
}

/** A title may say `in mm`. The row next to the header may also hold units, or headings that span columns. */
function unitsOver({ cells }: TableRow, at: number, isNearest: boolean): string[] {
  const heading = textOf(cells.slice(0, at + 1).findLast((cell) => !isBlank(cell)))
  const near = isNearest ? [unitIn(cells[at]), splitHeader(heading).unit] : []
  const inWords = cells.flatMap((cell) => textOf(cell).match(IN_A_UNIT) ?? [])
  return [...near.filter((unit) => unit !== null), ...inWords]
}
