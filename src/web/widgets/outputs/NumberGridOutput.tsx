import { type ReactNode, useMemo } from 'react'
import type { ListType, MatrixType, NumberType, PortType, VectorType } from '../../../model/types/port-type'
import type { Value } from '../../../model/values/value'
import { CopyButton } from '../../ui/CopyButton'
import { AXES } from '../ports'
import { UnitSelect } from '../UnitSelect'
import type { OutputWidget, ViewProps } from '../widget'
import { BlockTools, Grid } from './Grid'
import { isNumber, readableUnit, useScale } from './quantity'

type GridType = VectorType | MatrixType | ListType

const PLAIN: NumberType = { kind: 'number', name: 'Numeric' }

/** The type of the numbers at the bottom of a list, if that is what it can hold. */
function numberTypeOf(type: PortType): NumberType | undefined {
  if (type.kind === 'number') return type
  if (type.kind === 'object') return PLAIN
  return type.kind === 'list' || type.kind === 'vector' || type.kind === 'matrix'
    ? numberTypeOf(type.item)
    : undefined
}

function fits(value: Value, type: GridType): boolean {
  if (!Array.isArray(value) || value.length === 0 || !numberTypeOf(type)) return false
  const width = Array.isArray(value[0]) ? value[0].length : 0
  if (width === 0) return value.every(isNumber)
  return value.every((row) => Array.isArray(row) && row.length === width && row.every(isNumber))
}

/** A vector, a list of numbers, or rows of numbers, all in one unit. */
function NumberGridView({ value, type, label }: ViewProps<GridType, Value[]>): ReactNode {
  const numberType = numberTypeOf(type) ?? PLAIN
  const isVector = type.kind === 'vector'
  const rows = useMemo(
    () => (isVector ? [value] : value.map((row) => (Array.isArray(row) ? row : [row]))),
    [value, isVector],
  )
  const [scale, setUnit] = useScale(
    label,
    numberType,
    useMemo(() => readableUnit(rows.flat(), numberType), [rows, numberType]),
  )

  const heading = (index: number): ReactNode => {
    if (isVector || type.item.kind === 'vector') return AXES[index]
    return Array.isArray(value[0]) ? index + 1 : 'Value'
  }
  const columns = (rows[0] ?? []).map((_, index) => ({
    heading: heading(index),
    cell: (row: Value[]) => ({
      text: scale.readable(row[index] ?? null),
      exact: scale.exact(row[index] ?? null),
    }),
  }))

  return (
    <>
      <BlockTools>
        {scale.unit !== null && (
          <span className="flex min-w-18">
            <UnitSelect type={numberType} label={label} unit={scale.unit} onChange={setUnit} />
          </span>
        )}
        <CopyButton
          label={`Copy the exact values of ${label}${scale.unit === null ? '' : ` in ${scale.unit}`}`}
          text={() => rows.map((row) => row.map(scale.exact).join('\t')).join('\n')}
        />
      </BlockTools>
      <Grid label={label} rows={rows} columns={columns} numbered={!isVector} />
    </>
  )
}

export const numberGridOutput: OutputWidget<GridType, Value[]> = { View: NumberGridView, block: true, fits }
