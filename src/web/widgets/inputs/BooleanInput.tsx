import type { ReactNode } from 'react'
import type { BooleanType } from '../../../model/types/port-type'
import { Segmented } from '../../ui/Segmented'
import { isNeeded } from '../ports'
import type { FieldProps, InputWidget } from '../widget'

type BooleanDraft = boolean | 'unset'

// Not a checkbox, which cannot tell "no" from "not answered".
function BooleanField({ port, draft, onChange, control }: FieldProps<BooleanType, BooleanDraft>): ReactNode {
  const unset = typeof port.default === 'boolean' ? `Default (${port.default ? 'yes' : 'no'})` : 'Not set'
  return (
    <Segmented<BooleanDraft>
      {...control}
      value={draft}
      onChange={(chosen) => onChange(chosen === 'unset' ? undefined : chosen)}
      options={[
        ...(isNeeded(port) ? [] : [{ value: 'unset' as const, label: unset }]),
        { value: true, label: 'Yes' },
        { value: false, label: 'No' },
      ]}
    />
  )
}

export const booleanInput: InputWidget<BooleanType, BooleanDraft> = {
  Field: BooleanField,
  blank: () => 'unset',
  read: (draft) => (draft === 'unset' ? undefined : draft),
  restore: (value) => (typeof value === 'boolean' ? value : 'unset'),
}
