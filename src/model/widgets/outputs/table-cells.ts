import { inertText } from '../../exports/inert-text'
import { writeJson } from '../../json'
import { isNonFinite } from '../../units/numeral'
import { getOwn } from '../../values/own-keys'
import type { Value, Values } from '../../values/value'
import { withUnit } from './display'
import { formatNumber, significant } from './format-number'
import type { Table, TableColumn } from './shapes'

const DIGITS = 6

export interface ColumnView {
  key: string
  heading: string
  isNumeric: boolean
  text(row: Values): string
}

export function cellOf(row: Values, key: string): Value {
  return getOwn(row, key) ?? null
}

/** A cell with every digit that it has. */
export function exactCell(cell: Value): string {
  if (cell === null) return ''
  return typeof cell === 'object' ? writeJson(cell) : String(cell)
}

/** Whether a column holds only numbers, and the decimal places that suit them all, so that they line up. */
function survey(rows: Values[], key: string): { isNumeric: boolean; places: number } {
  let [least, most, needed, numbers, others] = [Infinity, -Infinity, 0, 0, 0]
  for (const row of rows) {
    const cell = cellOf(row, key)
    if (typeof cell === 'number') {
      numbers++
      least = Math.min(least, cell)
      most = Math.max(most, cell)
      while (needed < 2 * DIGITS && Math.round(cell * 10 ** needed) / 10 ** needed !== cell) needed++
    } else if (typeof cell === 'bigint' || isNonFinite(cell)) numbers++
    else if (cell !== null) others++
  }
  const placesFor = (digits: number, size: number): number =>
    size > 0 ? digits - 1 - Math.floor(Math.log10(size)) : 0
  const largest = Math.max(-least, most)
  // Numbers that lie close together get the digits that tell them apart, short of the noise of doubles.
  const apart = Math.min(placesFor(3, most - least), placesFor(2 * DIGITS, largest))
  const room = Math.max(0, placesFor(DIGITS, largest), apart)
  return { isNumeric: numbers > 0 && others === 0, places: Math.min(needed, room) }
}

function inPlaces(value: number, places: number): string {
  const text = value.toFixed(places)
  const keepsItsMeaning = Number(text) === value || Math.abs(value) >= 10 ** (2 - places)
  return keepsItsMeaning && Math.abs(value) < 1e15 ? text : significant(value, 4)
}

export function viewColumn(column: TableColumn, rows: Values[]): ColumnView {
  const { key, label, type, unit, precision } = column
  const { isNumeric, places } = survey(rows, key)
  const isFormatted = type === 'currency' || type === 'percent' || precision !== undefined
  const usual = type === 'percent' ? Math.min(2, Math.max(0, places - 2)) : undefined
  return {
    key,
    heading: withUnit(label, unit),
    isNumeric: isNumeric || type === 'number' || isFormatted,
    text(row) {
      const cell = cellOf(row, key)
      if (typeof cell === 'boolean' || (type === 'boolean' && (cell === 0 || cell === 1)))
        return cell ? 'Yes' : 'No'
      if (isFormatted && (typeof cell === 'number' || typeof cell === 'bigint')) {
        return formatNumber(cell, { format: type, precision: precision ?? usual, unit }).number
      }
      return typeof cell === 'number' && type !== 'date' ? inPlaces(cell, places) : exactCell(cell)
    },
  }
}

/**
 * Text that `<` puts in the order that people expect: case and accents aside, and runs of digits by their size.
 * Intl.Collator does that too, but is many times slower on a long table.
 */
function naturalKey(text: string): string {
  return text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]+/g, '')
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`)
}

function sortKey(cell: Value): number | bigint | string | null {
  if (cell === null || cell === 'NaN' || cell === '') return null
  if (typeof cell === 'boolean' || isNonFinite(cell)) return Number(cell)
  return typeof cell === 'number' || typeof cell === 'bigint' ? cell : naturalKey(exactCell(cell))
}

/** Numbers come before text, and M8 before M10. Empty cells come last whichever way it goes. */
export function sortRows(rows: Values[], key: string, direction: 'ascending' | 'descending'): Values[] {
  type Keyed = { by: number | bigint | string; row: Values }
  const numbers: Keyed[] = []
  const texts: Keyed[] = []
  const empty: Values[] = []
  for (const row of rows) {
    const by = sortKey(cellOf(row, key))
    if (by === null) empty.push(row)
    else (typeof by === 'string' ? texts : numbers).push({ by, row })
  }
  const sign = direction === 'ascending' ? 1 : -1
  for (const keyed of [numbers, texts]) keyed.sort((a, b) => (a.by < b.by ? -sign : a.by > b.by ? sign : 0))
  const filled = sign > 0 ? [...numbers, ...texts] : [...texts, ...numbers]
  return filled.map(({ row }) => row).concat(empty)
}

function field(cell: Value, delimiter: string): string {
  const inert = inertText(exactCell(cell))
  return inert.includes(delimiter) || /["\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

/** The whole table with exact numbers: tab-separated for the clipboard, or CSV. */
export function tableAsText({ columns, rows }: Table, delimiter: '\t' | ','): string {
  const line = (cells: Value[]): string => cells.map((cell) => field(cell, delimiter)).join(delimiter)
  return [
    line(columns.map(({ label, unit }) => withUnit(label, unit))),
    ...rows.map((row) => line(columns.map(({ key }) => cellOf(row, key)))),
  ].join('\n')
}
