import { type ReactNode, useMemo } from 'react'
import { writeJson } from '../../../model/json'
import type { ListType, Port } from '../../../model/types/port-type'
import { readableValue } from '../../../model/units/display'
import { getOwn } from '../../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { CopyButton } from '../../ui/CopyButton'
import { exactText } from '../inputs/number-draft'
import { labelOf } from '../ports'
import type { OutputWidget, ViewProps } from '../widget'
import { BlockTools, type Column, Grid } from './Grid'
import { isNumber, readableUnit, scaleOf } from './quantity'

function fits(value: Value, { item }: ListType): boolean {
  const isFlat = (row: Value): boolean =>
    isRecord(row) && Object.values(row).every((cell) => cell === null || typeof cell !== 'object')
  return (
    (item.kind === 'struct' || item.kind === 'object') &&
    Array.isArray(value) &&
    value.length > 0 &&
    value.every(isFlat)
  )
}

function columnOf(name: string, port: Port | undefined, rows: Values[]): Column<Values> {
  const type = port?.type
  const cells = (): Value[] => rows.map((row) => getOwn(row, name) ?? null)
  const scale = type?.kind === 'number' ? scaleOf(type, readableUnit(cells(), type)) : undefined
  return {
    heading: `${port ? labelOf(port) : name}${scale?.unit ? ` (${scale.unit})` : ''}`,
    cell(row) {
      const value = getOwn(row, name)
      if (value === undefined) return { text: '' }
      if (scale && isNumber(value)) return { text: scale.readable(value), exact: scale.exact(value) }
      if (typeof value === 'boolean') return { text: value ? 'Yes' : 'No' }
      return { text: readableValue(value, undefined), exact: exactText(value) }
    },
  }
}

/** A list of flat records, as a table with a column for each field. */
function RecordsView({ value, type: { item }, label }: ViewProps<ListType, Values[]>): ReactNode {
  const columns = useMemo(() => {
    const ports = new Map(item.kind === 'struct' ? item.fields.map((port) => [port.name, port]) : [])
    const names = new Set([...ports.keys(), ...value.flatMap(Object.keys)])
    return [...names].map((name) => columnOf(name, ports.get(name), value))
  }, [value, item])
  return (
    <>
      <BlockTools>
        <CopyButton
          label={`Copy ${label} as JSON, in the units of its port`}
          text={() => writeJson(value, 2)}
        />
      </BlockTools>
      <Grid label={label} rows={value} columns={columns} numbered />
    </>
  )
}

export const recordsOutput: OutputWidget<ListType, Values[]> = { View: RecordsView, block: true, fits }
