import type { ReactNode } from 'react'
import { Select } from '../ui/Select'
import { Labelled } from './Labelled'

interface PackageChoiceProps {
  packages: string[]
  /** Empty for all. */
  value: string
  onChange(name: string): void
}

export function PackageChoice({ packages, value, onChange }: PackageChoiceProps): ReactNode {
  return (
    <Labelled label="Package" grow>
      <Select value={value} onChange={({ target }) => onChange(target.value)}>
        <option value="">All</option>
        {packages.toSorted().map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </Select>
    </Labelled>
  )
}
