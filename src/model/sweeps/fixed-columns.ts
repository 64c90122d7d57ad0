import type { Port } from '../types/port-type'
import { getOwn } from '../values/own-keys'
import type { Value, Values } from '../values/value'
import { type Column, columnFor, leafPlacesOf, overlap, type Signature, valueAt } from './columns'
import { inColumn } from './row-reader'

interface Shared {
  signature: Signature
  /** Of the table or the grid. */
  columns: Column[]
  fixed: Values
  files: Record<string, { filename: string }>
}

/** A column for each input that all rows share, so that a row of results can be read by itself. */
export function fixedColumns({ signature: { inputs }, columns, fixed, files }: Shared): Column[] {
  const unknown = Object.keys(fixed)
    .filter((name) => !inputs.some((port) => port.name === name))
    .map((name): Port => ({ name, type: { kind: 'object' }, required: false }))
  return leafPlacesOf([...inputs, ...unknown])
    .filter(({ keys }) => valueAt(fixed, keys) !== undefined || Object.hasOwn(files, keys[0] ?? ''))
    .filter(
      ({ keys }) =>
        !columns.some(
          (column) =>
            column.role === 'input' && column.keys.length <= keys.length && overlap(column.keys, keys),
        ),
    )
    .map((place) => columnFor('fixed', place))
}

export function fixedCell({ fixed, files }: Shared, column: Column): Value {
  return getOwn(files, column.name)?.filename ?? inColumn(valueAt(fixed, column.keys) ?? null, column)
}
