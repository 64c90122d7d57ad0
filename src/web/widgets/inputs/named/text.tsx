import type { ReactNode } from 'react'
import type { StringType } from '../../../../model/types/port-type'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import { classes } from '../../../ui/classes'
import type { FieldProps, InputWidget } from '../../widget'
import { type TextDraft, textInput } from '../TextInput'

export type TextProps = FieldProps<StringType, TextDraft>

/** Empty text is sent as such, unless the input is optional and has no default. */
export function textWidget(Field: TextWidget['Field']): TextWidget {
  return {
    ...textInput,
    Field,
    read: ({ text, emptyOnPurpose }, { port }) =>
      text !== '' || emptyOnPurpose || port.required || port.default !== undefined ? text : undefined,
  }
}

type TextWidget = InputWidget<StringType, TextDraft>

function LineField(props: TextProps): ReactNode {
  return (
    <textInput.Field
      {...props}
      placeholder={optionsOf(props.port).placeholder}
      onChange={(draft) => props.onChange(draft ?? { text: '' })}
    />
  )
}

function AreaField({ port, draft, onChange, control }: TextProps): ReactNode {
  const { placeholder, monospace } = optionsOf(port)
  return (
    <textarea
      {...control}
      rows={4}
      placeholder={placeholder}
      spellCheck={!monospace}
      value={draft.text}
      onChange={({ target }) => onChange({ text: target.value })}
      className={classes(
        'control block field-sizing-content max-h-80 min-h-24 py-2',
        monospace && 'font-mono',
      )}
    />
  )
}

export const lineInput = textWidget(LineField)
export const areaInput = textWidget(AreaField)
