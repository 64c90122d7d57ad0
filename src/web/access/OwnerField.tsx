import type { ReactNode } from 'react'
import { SelectField } from '../ui/fields'
import { usePermissions } from './permissions'

interface OwnerFieldProps {
  /** Undefined for the user. */
  value: string | undefined
  onChange(owner: string): void
}

/** Whose a new package or workflow is to be. Nothing shows where there is no choice. */
export function OwnerField({ value, onChange }: OwnerFieldProps): ReactNode {
  const [user, ...organizations] = usePermissions()?.owners ?? []
  if (organizations.length === 0) return null
  return (
    <SelectField
      label="Owner"
      layout="w-fit"
      value={value ?? user}
      onChange={({ target }) => onChange(target.value)}
    >
      <option value={user}>{user} (you)</option>
      {organizations.map((slug) => (
        <option key={slug}>{slug}</option>
      ))}
    </SelectField>
  )
}
