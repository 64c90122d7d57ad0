import type { Value } from '../../model/values/value'
import { dateText } from '../../tables/sheet-rows'
import { type DraftPort, literalType } from '../draft'
import {
  type Area,
  addressOf,
  type Book,
  type Cell,
  cellsIn,
  firstCell,
  isDate,
  isError,
  placeOf,
  sizeOf,
} from './book'
import type { Pick } from './flags'
import type { Label } from './labels'
import { type Allowed, allowedIn } from './rules'
import { typeOfUnit } from './units'

/** Each is also the method of `Sheet` that reads such an output. */
export type Kind = 'number' | 'text' | 'flag' | 'date'

export interface CellPort {
  area: Area
  kind: Kind
  isList: boolean
  port: DraftPort
  /** As the port gives or takes it. A blank cell has none. */
  stored?: Value
  allowed: Allowed
}

const TYPES: Record<Kind, string> = { number: 'Float', text: 'String', flag: 'Boolean', date: 'String' }

export function kindOf(cell: Cell): Kind {
  if (typeof cell.stored === 'string') return 'text'
  if (typeof cell.stored === 'boolean') return 'flag'
  return isDate(cell) ? 'date' : 'number'
}

function portValue(cell: Cell, kind: Kind): Value | undefined {
  const { stored } = cell
  if (stored === null || isError(stored)) return undefined
  if (kind !== 'date' || typeof stored !== 'number') return stored
  return dateText(Math.round(stored * 86_400) / 86_400, false)
}

function describe(area: Area, kind: Kind, { remark }: Label): string {
  const { style, stored } = firstCell(area)
  const notes = [remark ? `${placeOf(area)} (${remark})` : placeOf(area)]
  if (style === 'percent') notes.push('A fraction: 0.05 is 5%')
  if (style === 'scaled') notes.push('In full: the workbook shows it in thousands or millions')
  if (style === 'date' && kind === 'number' && stored !== null) notes.push('In days: 0.5 is 12 hours')
  return notes.join('. ')
}

export function outputPort({ area }: Pick, name: string, label: Label): CellPort {
  const kind = kindOf(firstCell(area))
  const isList = sizeOf(area) > 1
  const unit = kind === 'number' ? label.unit : undefined
  const type = unit ? typeOfUnit(unit) : TYPES[kind]
  const values = cellsIn(area).map((cell) => portValue(cell, kind))
  const port = { name, type: isList ? `list[${type}]` : type, unit, label: label.text }
  return {
    area,
    kind,
    isList,
    port: { ...port, description: describe(area, kind, label) },
    stored: isList ? values.filter((value) => value !== undefined) : values[0],
    allowed: {},
  }
}

/** `notes` hears of a validation that is left behind. */
export function inputPort(
  book: Book,
  pick: Pick,
  name: string,
  label: Label,
  inputs: Area[],
  notes: string[],
): CellPort {
  const plain = outputPort(pick, name, label)
  const { stored, isList, kind } = plain
  const port: DraftPort = {
    ...plain.port,
    default: stored,
    required: stored === undefined ? false : undefined,
  }
  if (isList) return { ...plain, port }
  const found = allowedIn(book, firstCell(pick.area), inputs)
  if (typeof found === 'string') notes.push(found)
  if (kind === 'date')
    return { ...plain, port: { ...port, widget: String(stored).includes('T') ? undefined : 'date' } }
  const allowed = typeof found === 'string' ? {} : found
  const { choices, isWhole, min, max } = allowed
  const withUnit = port.unit && port.label ? `${port.label} [${port.unit}]` : port.label
  // Neither of these types has a unit, so the label keeps it.
  if (choices)
    return {
      ...plain,
      allowed,
      port: { ...port, type: literalType(choices), unit: undefined, label: withUnit },
    }
  if (isWhole) Object.assign(port, { type: 'Integer', unit: undefined, label: withUnit })
  if (min !== undefined || max !== undefined)
    port.widget = {
      type: 'number',
      ...(min === undefined ? {} : { min }),
      ...(max === undefined ? {} : { max }),
    }
  return { ...plain, allowed, port }
}

export const wordsFor = (area: Area, label: Label): [words: string, suffix: string] => {
  const cell = addressOf(area).replace(':', '_')
  return [label.definedName ?? label.text ?? `${area.sheet.name} ${cell}`, cell]
}
