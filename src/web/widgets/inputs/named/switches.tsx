import type { ReactNode } from 'react'
import type { BooleanType } from '../../../../model/types/port-type'
import type { FieldProps, InputWidget } from '../../widget'

function CheckboxField({ draft, onChange, control }: FieldProps<BooleanType, boolean>): ReactNode {
  return (
    <input
      {...control}
      type="checkbox"
      checked={draft}
      onChange={({ target }) => onChange(target.checked)}
      className="block size-4 cursor-pointer accent-accent"
    />
  )
}

function ToggleField({ draft, onChange, control }: FieldProps<BooleanType, boolean>): ReactNode {
  return (
    <button
      {...control}
      type="button"
      role="switch"
      aria-checked={draft}
      onClick={() => onChange(!draft)}
      className="group block h-5 w-9 rounded-full bg-edge p-0.5 aria-checked:bg-accent"
    >
      <span className="block size-4 rounded-full bg-surface group-aria-checked:translate-x-4 motion-safe:transition-transform" />
    </button>
  )
}

/** An empty box says "no", so that is what it sends. */
export const checkboxInput: InputWidget<BooleanType, boolean> = {
  Field: CheckboxField,
  beforeLabel: true,
  blank: () => false,
  read: (draft) => draft,
  restore: (value) => value === true,
}

export const toggleInput: InputWidget<BooleanType, boolean> = { ...checkboxInput, Field: ToggleField }
