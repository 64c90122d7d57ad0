import type { ReactNode } from 'react'
import type { StringType } from '../../../../model/types/port-type'
import { FORMATS } from '../../../../model/widgets/inputs/formats'
import { classes } from '../../../ui/classes'
import type { FieldProps, InputWidget } from '../../widget'
import { exactText } from '../number-draft'

function ColourField({
  draft,
  onChange,
  label,
  placeholder = '#rrggbb',
  control,
}: FieldProps<StringType, string>): ReactNode {
  const isColour = FORMATS.colour.accepts(draft.trim())
  return (
    <div className="flex max-w-64 gap-2">
      <input
        type="color"
        aria-label={`Pick ${label}`}
        value={isColour ? draft.trim().toLowerCase() : '#808080'}
        onChange={({ target }) => onChange(target.value)}
        className={classes('control h-9 w-12 shrink-0 cursor-pointer px-1 py-0.5', !isColour && 'opacity-40')}
      />
      <input
        {...control}
        type="text"
        autoComplete="off"
        spellCheck={false}
        placeholder={placeholder}
        value={draft}
        onChange={({ target }) => onChange(target.value)}
        className="control font-mono"
      />
    </div>
  )
}

export const colourInput: InputWidget<StringType, string> = {
  Field: ColourField,
  blank: () => '',
  read: (text) => text.trim() || undefined,
  restore: exactText,
}
