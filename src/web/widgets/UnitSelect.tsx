import type { ReactNode } from 'react'
import type { NumberType } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import { unitChoices } from '../../model/units/display'
import { Select } from '../ui/Select'

interface UnitSelectProps {
  type: NumberType
  /** Of the value whose unit this is. */
  label: string
  unit: string | null
  onChange: (unit: string) => void
  look?: string
}

const QUIET = 'field-sizing-content h-7 rounded-md pl-1.5 text-base text-muted hover:bg-sunken sm:text-sm'

export function UnitSelect({ type, label, unit, onChange, look = QUIET }: UnitSelectProps): ReactNode {
  const choices = new Set([...unitChoices(type), unitOf(type), unit].filter((choice) => choice !== null))
  return (
    <Select
      aria-label={`Unit of ${label}`}
      value={unit ?? ''}
      onChange={(event) => onChange(event.target.value)}
      look={look}
      className="shrink-0"
    >
      {unit === null && (
        <option value="" disabled>
          ?
        </option>
      )}
      {[...choices].map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </Select>
  )
}
