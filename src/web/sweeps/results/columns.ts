import type { SweepColumn, SweepRow } from '../../../api/schemas/sweeps'
import { headersOf } from '../../../model/sweeps/columns'
import type { PortType } from '../../../model/types/port-type'
import { readableValue } from '../../../model/units/display'
import type { Value } from '../../../model/values/value'
import { toReadableText } from '../../widgets/inputs/number-draft'
import { isNumber, readableUnit, scaleOf } from '../../widgets/outputs/quantity'

/** Rounded like an output, the inputs of a fine grid would all look alike. */
export const INPUT_DIGITS = 10

/** A column in the unit that the page shows it in, which is the same in the table and the plots. */
export interface ShownColumn extends SweepColumn {
  /** With its unit. */
  title: string
  cell(row: SweepRow): Value
  text(value: Value): string
  exact(value: Value): string | undefined
  amount(value: number): number
}

export const rowNumber = ({ line, index }: SweepRow): number => line ?? index + 1

/** An input with its units, and not rounded. */
export const givenText = (value: Value, type: PortType | null): string =>
  readableValue(value, type ?? undefined, toReadableText)

function shown(
  column: SweepColumn,
  at: number,
  sample: SweepRow[],
  chosen: string | undefined,
): Omit<ShownColumn, 'title'> {
  const { type, role } = column
  const cell = (row: SweepRow): Value => row.cells[at] ?? null
  const scale =
    type?.kind === 'number' ? scaleOf(type, chosen ?? readableUnit(sample.map(cell), type)) : undefined
  const unit = scale ? scale.unit : column.unit
  return {
    ...column,
    unit,
    cell,
    text(value) {
      if (value === null) return ''
      if (role === 'carried' && typeof value !== 'object') return String(value)
      if (!scale || !isNumber(value))
        return role === 'output' ? readableValue(value, type ?? undefined) : givenText(value, type)
      return role === 'output' || typeof value !== 'number'
        ? scale.readable(value)
        : inputText(scale.exact(value))
    },
    exact: (value) => (scale && isNumber(value) ? scale.exact(value) : undefined),
    amount: (value) => (unit === column.unit ? value : Number(scale?.exact(value))),
  }
}

/** A whole number may be a count or a seed, so it keeps all its digits. */
const inputText = (exact: string): string =>
  exact.includes('.') ? String(Number(Number(exact).toPrecision(INPUT_DIGITS))) : exact

/**
 * `sample` suggests the units that were not chosen. An output with an input's name is told apart as it is in a
 * download, by `output.`.
 */
export function shownColumns(
  columns: SweepColumn[],
  sample: SweepRow[],
  chosenUnits: ReadonlyMap<string, string>,
): ShownColumn[] {
  const names = headersOf(
    columns.map((column) => ({ ...column, unit: null })),
    [],
  )
  const named = columns.map((column, at) =>
    shown({ ...column, name: names[at] ?? column.name }, at, sample, chosenUnits.get(column.key)),
  )
  const titles = headersOf(named, [])
  return named.map((column, at) => ({ ...column, title: titles[at] ?? column.name }))
}

/** The inputs that every row has, as `force = 20 kN; grade = 8.8`. */
export function fixedText(columns: ShownColumn[], row: SweepRow | undefined): string {
  if (!row) return ''
  return columns
    .filter(({ role }) => role === 'fixed')
    .map(({ name, type, cell }) => `${name} = ${givenText(cell(row), type)}`)
    .join('; ')
}
