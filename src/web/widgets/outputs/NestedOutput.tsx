import { type ReactNode, useMemo } from 'react'
import type { DictType, ListType, StructType } from '../../../model/types/port-type'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { type NamedValue, namedValues } from '../named-values'
import { ValueRows } from '../ValueRows'
import type { OutputWidget, ViewProps } from '../widget'

function Nested({ rows, label }: { rows: NamedValue[]; label: string }): ReactNode {
  return (
    <div className="border-l-2 pl-3">
      <ValueRows rows={rows} within={label} />
    </div>
  )
}

function FieldsView({ value, type, label }: ViewProps<StructType | DictType, Values>): ReactNode {
  const rows = useMemo(
    () =>
      type.kind === 'struct'
        ? namedValues(value, type.fields)
        : Object.entries(value).map(([name, part]) => ({ name, label: name, value: part, type: type.item })),
    [value, type],
  )
  return <Nested rows={rows} label={label} />
}

function ListView({ value, type, label }: ViewProps<ListType, Value[]>): ReactNode {
  const rows = useMemo(
    () =>
      value.map((item, index) => ({ name: `${index}`, label: `${index + 1}`, value: item, type: type.item })),
    [value, type],
  )
  return <Nested rows={rows} label={label} />
}

export const fieldsOutput: OutputWidget<StructType | DictType, Values> = {
  View: FieldsView,
  block: true,
  fits: (value) => isRecord(value) && Object.keys(value).length > 0,
}

export const listOutput: OutputWidget<ListType, Value[]> = {
  View: ListView,
  block: true,
  fits: (value) => Array.isArray(value) && value.length > 0,
}
