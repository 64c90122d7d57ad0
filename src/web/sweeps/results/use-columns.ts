import { useMemo, useState } from 'react'
import type { SweepRow, SweepRows, SweepView } from '../../../api/schemas/sweeps'
import { useSweepPart } from '../api'
import { fixedText, type ShownColumn, shownColumns } from './columns'

export interface Columns {
  columns: ShownColumn[]
  /** The inputs that every row has, in words. Empty where there are none. */
  fixed: string
  chooseUnit(key: string, unit: string): void
}

const NO_ROWS: SweepRow[] = []

export function useColumns(sweep: SweepView): Columns {
  const [units, setUnits] = useState<ReadonlyMap<string, string>>(new Map())
  // The first rows choose the units, so that those stay put while the table is sorted and paged.
  const sample = useSweepPart<SweepRows>(sweep, 'rows', { limit: 100 }).data?.rows ?? NO_ROWS
  const columns = useMemo(() => shownColumns(sweep.columns, sample, units), [sweep.columns, sample, units])
  return {
    columns,
    fixed: fixedText(columns, sample[0]),
    chooseUnit: (key, unit) => setUnits(new Map(units).set(key, unit)),
  }
}
