import type { Problem } from '../result'
import { didYouMean } from '../suggest'
import type { Port } from '../types/port-type'
import { unitOf } from '../types/type-units'
import { leavesOf } from '../types/walk-type'
import { parseUnit } from '../units/parse-unit'
import { readNumber } from '../units/read-number'
import { adviceOn } from '../units/unit-advice'
import type { Values } from '../values/value'
import { listed, quote } from '../wording'
import { captionOf } from './captions'
import { type Cell, columnLetters, type TableRow, textOf } from './cell'
import { type Column, columnFor, overlap, type Place, pathOf, valueAt } from './columns'
import { type InputNames, type Named, splitHeader } from './headers'
import { mayHoldUnits, unitIn, whyUnitAboveDiffers } from './stray-units'

/** The user's word on a column: the input that it gives, or null to carry it through. */
export interface ColumnChoice {
  header: string
  input: string | null
}

export interface Matching {
  /** One for each cell of the header. */
  columns: Column[]
  nearMisses: { header: string; input: string }[]
  /** Of the row under the header that holds units, and is no case. */
  unitLine: number | undefined
  /** The columns that have no unit, and one on their right that may give it row by row. */
  besideUnits: number[]
  problems: Problem[]
}

interface Table {
  header: Cell[]
  above: TableRow[]
  /** The first few rows under the header. */
  leading: TableRow[]
}

export const COLUMNS_OPTION = 'table.columns'
const NO_UNIT = new Set(['-', '–', '1'])

export function carriedColumn(header: string, at: number): Column {
  const name = header.trim() === '' ? `Column ${columnLetters(at)}` : header
  return { role: 'carried', keys: [], name, header, unit: null, type: null, numeric: false }
}

export function matchColumns(
  { header, above, leading }: Table,
  names: InputNames,
  fixed: Values,
  choices: ColumnChoice[] = [],
): Matching {
  const headers = Array.from(header, textOf)
  const choiceOf = (text: string): ColumnChoice | undefined =>
    choices.find((choice) => choice.header.trim() === text.trim())
  const problems = choices.flatMap((choice) => checkChoice(choice, headers, names))
  const named = headers.map((text) => {
    const choice = choiceOf(text)
    if (!choice) return names.find(text)
    const found = choice.input === null ? undefined : names.find(choice.input, true)
    return found && { ...found, unit: found.unit ?? splitHeader(text).unit }
  })
  const unitRow = findUnitRow(leading, named)
  const unitless = new Set<number>()
  const columns: Column[] = []
  for (const [at, text] of headers.entries()) {
    const found = named[at]
    if (!found) {
      columns.push(carriedColumn(text, at))
      continue
    }
    const below = unitFor(found.place, unitIn(unitRow?.cells[at]))
    const { place } = found
    const unit = unitFor(place, found.unit ?? below)
    if (unit === null) unitless.add(at)
    const fault =
      whyNotGiven(place, columns, fixed) ??
      (below && found.unit && below !== found.unit ? `The row below it says ${below}.` : undefined) ??
      whyUnitFails(place, unit)
    if (fault) problems.push({ path: COLUMNS_OPTION, message: `Column ${quote(text)}: ${fault}` })
    columns.push({ ...columnFor('input', place, unit), header: text, caption: captionOf(place.port) })
  }
  const besideUnits: number[] = []
  for (const [at, column] of columns.entries()) {
    if (!unitless.has(at)) continue
    const message = whyUnitAboveDiffers(column, at, above)
    if (message) problems.push({ path: COLUMNS_OPTION, message })
    if (!choiceOf(headers[at + 1] ?? '') && mayHoldUnits(columns[at + 1])) besideUnits.push(at)
  }

  const inputs = columns.filter(({ role }) => role === 'input')
  const isOpen = ({ keys }: Place): boolean =>
    valueAt(fixed, keys) === undefined && !inputs.some((column) => overlap(column.keys, keys))
  const nearMisses = headers.flatMap((text, at) => {
    const input = named[at] || choiceOf(text) ? undefined : names.nearMiss(text, isOpen)
    return input === undefined ? [] : [{ header: text, input }]
  })
  for (const { header: text, input } of nearMisses) {
    const options = `Rename it, or add --map ${quote(`${text}=${input}`)}; if it is no input, add --carry ${quote(text)}.`
    problems.push({
      path: COLUMNS_OPTION,
      message: `Column ${quote(text)} names no input, but looks like ${input}. ${options}`,
    })
  }
  if (inputs.length + nearMisses.length === 0) {
    const seen = listed(headers.filter((text) => text !== '').map(quote), 'and')
    const message = `No column names an input. The table has ${seen}; the inputs are ${listed(names.all, 'and') || 'none'}.`
    problems.push({ path: COLUMNS_OPTION, message })
  }
  return { columns, nearMisses, unitLine: unitRow?.line, besideUnits, problems }
}

/** Why a column or a range cannot give this place its values. */
export function whyNotGiven(place: Place, earlier: Column[], fixed: Values): string | undefined {
  const path = pathOf(place)
  if (place.port.type.kind === 'file') return `${path} is a file. Give one for all rows, as ${path}=@PATH.`
  if (valueAt(fixed, place.keys) !== undefined)
    return `${path} also has a fixed value. Leave one of them out.`
  const rival = earlier.find(({ role, keys }) => role === 'input' && overlap(keys, place.keys))
  return rival && `${path} is given by ${quote(rival.header ?? rival.name)} too. Leave one of them out.`
}

function checkChoice({ header, input }: ColumnChoice, headers: string[], names: InputNames): Problem[] {
  if (!headers.some((text) => text.trim() === header.trim()))
    return [
      {
        path: COLUMNS_OPTION,
        message: `The table has no column ${quote(header)}.${didYouMean(header, headers)}`,
      },
    ]
  if (input === null || names.find(input, true)) return []
  return [
    { path: COLUMNS_OPTION, message: `There is no input ${quote(input)}.${didYouMean(input, names.all)}` },
  ]
}

/** What stands in brackets after the name of a text is a remark, and `[-]` says that there is no unit. */
function unitFor({ port }: Place, written: string | null): string | null {
  if (written === null || NO_UNIT.has(written) || written === captionOf(port)) return null
  const { type } = port
  const holdsNumbers = leavesOf(type).some(({ kind }) => kind === 'number')
  const mayHoldNumbers =
    type.kind === 'object' || (type.kind === 'literal' && type.members.every(Number.isFinite))
  return holdsNumbers || (mayHoldNumbers && parseUnit(written)) ? written : null
}

export function whyUnitFails(place: Place, unit: string | null): string | undefined {
  if (unit === null) return undefined
  const numbers = leavesOf(place.port.type).filter((leaf) => leaf.kind === 'number')
  if (numbers.length === 0)
    return `${pathOf(place)} has no unit to convert ${unit} to. Take it out of the header.`
  for (const number of numbers) {
    const type = number.name === 'Integer' ? { ...number, name: 'Float' as const } : number
    const read = readNumber(`1 ${unit}`, type, pathOf(place))
    if (!read.ok) return read.problems[0]?.message
  }
  return undefined
}

/** Taken for a case, a row of units would fail alone and leave all the others in the wrong unit. */
function findUnitRow(leading: TableRow[], named: (Named | undefined)[]): TableRow | undefined {
  for (const row of leading) {
    const cells = named.flatMap((found, at) => {
      const [port, text] = [found?.place.port, unitIn(row.cells[at])]
      return port && text && leavesOf(port.type).some(({ kind }) => kind === 'number') ? { port, text } : []
    })
    if (cells.some(({ text }) => startsWithNumber(text))) return undefined
    if (cells.some(({ port, text }) => isMeantAsUnit(text, port))) return row
  }
  return undefined
}

/** A slip such as `KN` counts, so that its column is refused. */
function isMeantAsUnit(text: string, port: Port): boolean {
  if (NO_UNIT.has(text)) return false
  const own = unitOf(port.type)
  return (
    text === captionOf(port) || parseUnit(text) !== undefined || (own !== null && adviceOn(text, own) !== '')
  )
}

/** `1`, `1/min` and `10³ N` may be units. */
const startsWithNumber = (text: string): boolean =>
  /^[[{\s]*[-+−]?[.,]?\d/.test(text) && !/^1$|^1\/\D|^10[\^⁻²³⁴-⁹]/.test(text)
