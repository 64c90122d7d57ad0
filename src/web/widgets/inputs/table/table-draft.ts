import type { ListType, Port, StructType } from '../../../../model/types/port-type'
import { unitOf } from '../../../../model/types/type-units'
import { getOwn } from '../../../../model/values/own-keys'
import { isRecord, type Value } from '../../../../model/values/value'
import type { DraftRules } from '../../widget'
import { listOrNothing } from '../named/list-or-nothing'
import { exactText, textToSend } from '../number-draft'
import { choiceIn, isChoice } from './read-paste'

export interface TableDraft {
  /** A cell for each field, as typed. */
  rows: string[][]
  /** For each column, the unit of a number that has none of its own. */
  units: (string | null)[]
}

export function fieldsOf({ type }: { type: ListType }): Port[] {
  return (type.item as StructType).fields
}

function cellValue(text: string, field: Port, unit: string | null): Value | undefined {
  const { type } = field
  if (text.trim() === '') {
    if (!type.nullable || field.default !== undefined) return undefined
    return type.kind === 'string' && !field.widget ? text : null
  }
  if (type.kind === 'number') return textToSend({ text, unit }, type)
  return isChoice(type) ? (choiceIn(text, type) ?? text) : text
}

/** The heading shows the port's unit, so a cell need not repeat it. */
function cellText(value: Value | undefined, { type }: Port): string {
  const text = exactText(value ?? '')
  const suffix = ` ${unitOf(type)}`
  const number = text.slice(0, -suffix.length)
  return type.kind === 'number' && text.endsWith(suffix) && /^[-+\d.,e]+$/i.test(number) ? number : text
}

const isBlank = (row: string[]): boolean => row.every((text) => text.trim() === '')

function tableOf(rows: Value[], fields: Port[]): TableDraft {
  return {
    rows: rows.map((row) =>
      fields.map((field) => cellText(isRecord(row) ? getOwn(row, field.name) : '', field)),
    ),
    units: fields.map(({ type }) => unitOf(type)),
  }
}

export const tableRules: DraftRules<ListType, TableDraft> = {
  composite: true,
  showsPartProblems: true,
  blank: (port) => tableOf([], fieldsOf(port)),
  read({ rows, units }, { port, path }, reader) {
    const fields = fieldsOf(port)
    // Empty rows at the end are room to type in.
    const records = rows.slice(0, rows.findLastIndex((row) => !isBlank(row)) + 1).map((row, index) => {
      if (isBlank(row))
        reader.refuse(`${path}[${index}]`, `${path}[${index}] is empty. Fill it in or remove it.`)
      const cells = fields.flatMap((field, column) => {
        const value = cellValue(row[column] ?? '', field, units[column] ?? null)
        return value === undefined ? [] : [[field.name, value] as const]
      })
      return Object.fromEntries(cells)
    })
    return listOrNothing(records, port)
  },
  restore: (value, port) => tableOf(Array.isArray(value) ? value : [], fieldsOf(port)),
}
