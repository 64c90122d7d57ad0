import { useMemo, useState } from 'react'
import type { SweepColumn, SweepRow, SweepRows, SweepView } from '../../../api/schemas/sweeps'
import { readableValue } from '../../../model/units/display'
import type { Value } from '../../../model/values/value'
import { isNumber, readableUnit, scaleOf } from '../../widgets/outputs/quantity'
import { useSweepPart } from '../api'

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

function shown(column: SweepColumn, at: number, sample: SweepRow[], chosen: string | undefined): ShownColumn {
  const { type, name, role } = column
  const cell = (row: SweepRow): Value => row.cells[at] ?? null
  const scale =
    type?.kind === 'number' ? scaleOf(type, chosen ?? readableUnit(sample.map(cell), type)) : undefined
  const unit = scale ? scale.unit : column.unit
  return {
    ...column,
    unit,
    title: unit ? `${name} [${unit}]` : name,
    cell,
    text(value) {
      if (value === null) return ''
      if (role === 'carried' && typeof value !== 'object') return String(value)
      if (!scale || !isNumber(value)) return readableValue(value, type ?? undefined)
      // Rounded, the inputs of a fine grid would all look alike.
      return role === 'output' || typeof value !== 'number'
        ? scale.readable(value)
        : String(Number(Number(scale.exact(value)).toPrecision(10)))
    },
    exact: (value) => (scale && isNumber(value) ? scale.exact(value) : undefined),
    amount: (value) => (unit === column.unit ? value : Number(scale?.exact(value))),
  }
}

export interface Columns {
  columns: ShownColumn[]
  /** The first rows. They choose the units, so that those stay put while the table is sorted and paged. */
  sample: SweepRow[]
  chooseUnit(key: string, unit: string): void
}

const NO_ROWS: SweepRow[] = []

export function useColumns(sweep: SweepView): Columns {
  const [units, setUnits] = useState<ReadonlyMap<string, string>>(new Map())
  const sample = useSweepPart<SweepRows>(sweep, 'rows', { limit: 100 }).data?.rows ?? NO_ROWS
  const columns = useMemo(
    () => sweep.columns.map((column, at) => shown(column, at, sample, units.get(column.key))),
    [sweep.columns, sample, units],
  )
  return { columns, sample, chooseUnit: (key, unit) => setUnits(new Map(units).set(key, unit)) }
}
