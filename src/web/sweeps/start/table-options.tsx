import type { ReactNode } from 'react'
import type { SweepColumn, SweepRequest } from '../../../api/schemas/sweeps'
import { pathOf, placesOf } from '../../../model/sweeps/columns'
import type { FormSpec } from '../../form/read-form'
import { Choice } from '../../ui/fields'
import { Select } from '../../ui/Select'

export type Table = NonNullable<SweepRequest['table']>

interface SheetChoiceProps {
  sheets: string[]
  /** The one that the server took by itself. */
  read: string | null
  table: Table
  onChange: (table: Table) => void
}

export function SheetChoice({ sheets, read, table, onChange }: SheetChoiceProps): ReactNode {
  if (sheets.length < 2) return null
  const value = table.sheet ?? read ?? ''
  const options = [...(value ? [] : ['']), ...sheets].map((name) => [name, name || 'Choose one'] as const)
  return (
    <Choice
      label="Sheet"
      options={options}
      value={value}
      onChange={(sheet) => onChange({ table_id: table.table_id, sheet })}
    />
  )
}

interface HeadingProps {
  column: SweepColumn
  spec: FormSpec
  onGive: ((header: string, input: string | null) => void) | undefined
}

/** A header, over the input that its column gives. */
export function ColumnHeading({ column: { header, name, role }, spec, onGive }: HeadingProps): ReactNode {
  if (!onGive || !header) return name
  const input = role === 'input' ? name : ''
  const names = new Set([
    ...placesOf(spec.inputs).flatMap((place) => (place.port.type.kind === 'file' ? [] : pathOf(place))),
    input,
  ])
  return (
    <div className="flex flex-col items-start gap-1">
      {header}
      <Select
        aria-label={`Input for the column ${header}`}
        value={input}
        onChange={({ target }) => onGive(header, target.value || null)}
        look={`field-sizing-content h-7 rounded-md border bg-surface pl-1.5 ${input ? 'text-accent' : 'font-normal'}`}
      >
        <option value="">Carried through</option>
        {[...names].filter(Boolean).map((one) => (
          <option key={one}>{one}</option>
        ))}
      </Select>
    </div>
  )
}
