import { type ReactNode, useId } from 'react'
import { Select } from '../ui/Select'
import { usePermissions } from './permissions'

interface OwnerFieldProps {
  /** Undefined for the user. */
  value: string | undefined
  onChange(owner: string): void
}

/** Whose a new package or workflow is to be. Nothing shows where there is no choice. */
export function OwnerField({ value, onChange }: OwnerFieldProps): ReactNode {
  const id = useId()
  const [user, ...organizations] = usePermissions()?.owners ?? []
  if (organizations.length === 0) return null
  return (
    <div>
      <label htmlFor={id} className="mb-1 block text-xs font-medium text-muted">
        Owner
      </label>
      <Select id={id} value={value ?? user} onChange={({ target }) => onChange(target.value)}>
        <option value={user}>{user} (you)</option>
        {organizations.map((slug) => (
          <option key={slug}>{slug}</option>
        ))}
      </Select>
    </div>
  )
}
