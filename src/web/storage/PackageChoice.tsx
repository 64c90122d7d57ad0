import type { ReactNode } from 'react'
import { Choice, GROW } from '../ui/fields'

interface PackageChoiceProps {
  packages: string[]
  /** Empty for all. */
  value: string
  onChange(name: string): void
}

export function PackageChoice({ packages, value, onChange }: PackageChoiceProps): ReactNode {
  return (
    <Choice
      label="Package"
      layout={GROW}
      options={[['', 'All'], ...packages.toSorted().map((name) => [name, name] as const)]}
      value={value}
      onChange={onChange}
    />
  )
}
