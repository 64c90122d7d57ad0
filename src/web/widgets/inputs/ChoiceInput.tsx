import type { ReactNode } from 'react'
import type { LiteralType } from '../../../model/types/port-type'
import { Select } from '../../ui/Select'
import { isNeeded } from '../ports'
import type { FieldProps, InputWidget } from '../widget'

const NONE_CHOSEN = -1

// The draft is the member's position, which keeps the text "8.8" apart from the number 8.8.
function ChoiceField({
  port,
  draft,
  onChange,
  placeholder,
  control,
}: FieldProps<LiteralType, number>): ReactNode {
  return (
    <Select
      {...control}
      value={draft}
      onChange={({ target }) => onChange(target.selectedIndex === 0 ? undefined : target.selectedIndex - 1)}
      className="w-full max-w-64"
    >
      <option value={NONE_CHOSEN}>{placeholder ?? (isNeeded(port) ? 'Choose…' : 'Not set')}</option>
      {port.type.members.map((member, index) => (
        <option key={`${typeof member} ${member}`} value={index}>
          {String(member)}
        </option>
      ))}
    </Select>
  )
}

export const choiceInput: InputWidget<LiteralType, number> = {
  Field: ChoiceField,
  blank: () => NONE_CHOSEN,
  read: (draft, { port }) => port.type.members[draft],
  restore: (value, { type }) => (type.members as unknown[]).indexOf(value),
}
