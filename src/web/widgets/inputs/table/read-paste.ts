import { fail, type Result, succeed } from '../../../../model/result'
import type { Port, PortType } from '../../../../model/types/port-type'
import { readNumeral } from '../../../../model/units/numeral'
import { memberSpelled } from '../../../../model/values/check-text'
import { describeType } from '../../../../model/values/describe'
import type { Value } from '../../../../model/values/value'
import { counted, listed, quote } from '../../../../model/wording'
import { labelOf } from '../../ports'
import { widthOf } from '../matrix-draft'
import { whyAmbiguous } from '../paste'

/** Cells as text, under the fields that they belong to. A number carries the unit of its heading. */
export interface PastedRows {
  fields: Port[]
  rows: string[][]
}

interface Heading {
  field: Port
  unit?: string
}

const YES_AND_NO = new Map([
  ...['true', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', '0'].map((word) => [word, false] as const),
])

const NAME_AND_UNIT = /^(.*?)\s*(?:\((.+)\)|\[(.+)\])$/

/** The value of a cell of a choice or a yes-or-no column. Undefined when the text is none of them. */
export function choiceIn(text: string, type: PortType): Value | undefined {
  return type.kind === 'literal' ? memberSpelled(text, type) : YES_AND_NO.get(text.toLowerCase())
}

export function isChoice({ kind }: PortType): boolean {
  return kind === 'literal' || kind === 'boolean'
}

/** `d` and `D` may both be fields, so letter case is ignored only where that leaves one. */
function fieldNamed(text: string, fields: Port[]): Port | undefined {
  const loose = (name: string): string => name.toLowerCase().replace(/[\s_]+/g, ' ')
  const namesOf = (field: Port): string[] => [field.name, labelOf(field)]
  const exact = fields.filter((field) => namesOf(field).includes(text))
  const found =
    exact.length > 0 ? exact : fields.filter((field) => namesOf(field).map(loose).includes(loose(text)))
  return found.length === 1 ? found[0] : undefined
}

function headingOf(text: string, fields: Port[]): Heading | undefined {
  const whole = fieldNamed(text, fields)
  if (whole || text.length > 200) return whole && { field: whole }
  const [, name = '', round, square] = NAME_AND_UNIT.exec(text) ?? []
  const field = fieldNamed(name, fields)
  const unit = (round ?? square)?.trim()
  return field && { field, unit: unit === '-' ? undefined : unit }
}

/** What follows a cell's number. Undefined when the cell holds none. */
function unitIn(text: string): string | undefined {
  const numeral = readNumeral(text)
  return 'fault' in numeral ? undefined : numeral.unit
}

/** The headings of the columns, or null when the first row is data. */
function readHeader(first: string[], fields: Port[]): Result<Heading[] | null> {
  const headings = first.map((text) => headingOf(text, fields))
  const known = headings.filter((heading) => heading !== undefined)
  if (known.length === first.length) {
    const twice = known.find(({ field }, index) => known.findIndex((other) => other.field === field) < index)
    return twice ? fail('', `two headings name ${labelOf(twice.field)}`) : succeed(known)
  }
  // A word in a row of text may happen to be the name of a column.
  const hasNumbers = first.some((text) => unitIn(text) !== undefined)
  if (hasNumbers || (known.length < 2 && !known.some(({ field }) => field.type.kind !== 'string')))
    return succeed(null)
  const unknown = first.filter((_, index) => !headings[index]).map(quote)
  return fail(
    '',
    `no column is named ${listed(unknown, 'or')}. The columns are ${listed(fields.map(labelOf), 'and')}`,
  )
}

function numbersIn({ fields, rows }: PastedRows): string[] {
  return rows.flatMap((row) => row.filter((_, index) => fields[index]?.type.kind === 'number'))
}

function whyNoChoice({ fields, rows }: PastedRows): string | undefined {
  for (const [column, field] of fields.entries()) {
    if (!isChoice(field.type)) continue
    const stray = rows.find((row) => row[column] && choiceIn(row[column], field.type) === undefined)?.[column]
    if (stray) return `${labelOf(field)} needs ${describeType(field.type)}, but got ${quote(stray)}`
  }
  return undefined
}

function placeCells(cells: string[][], fields: Port[], start: number): Result<PastedRows> {
  const header = readHeader(cells[0] ?? [], fields)
  if (!header.ok) return header
  const width = widthOf(cells)
  const headings: Heading[] = header.value ?? fields.slice(start, start + width).map((field) => ({ field }))
  if (width > headings.length)
    return fail('', `it has ${counted(width, 'column')}, and there is room for ${headings.length}`)
  const rows = cells.slice(header.value ? 1 : 0).map((row) =>
    headings.map(({ field, unit }, index) => {
      const text = row[index] ?? ''
      // Also a cell that is no number yet gets the unit, which must still be there once it is mended.
      return unit && text !== '' && field.type.kind === 'number' && !unitIn(text) ? `${text} ${unit}` : text
    }),
  )
  if (rows.length === 0) return fail('', 'it has headings and no rows')
  const pasted = { fields: headings.map(({ field }) => field), rows }
  const fault = whyAmbiguous(numbersIn(pasted)) ?? whyNoChoice(pasted)
  return fault ? fail('', fault) : succeed(pasted)
}

/**
 * Places a spreadsheet's cells under a struct's fields: by their headings when the first row has them, else
 * in order from the field at `start`. Numbers stay text, and are read like any that is typed.
 */
export function readPaste(cells: string[][], fields: Port[], start: number): Result<PastedRows> {
  const placed = placeCells(cells, fields, start)
  return placed.ok ? placed : fail('', `Nothing was pasted: ${placed.problems[0]?.message}.`)
}
