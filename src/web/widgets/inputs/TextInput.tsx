import type { KeyboardEvent, ReactNode } from 'react'
import type { StringType } from '../../../model/types/port-type'
import type { FieldProps, InputWidget } from '../widget'
import { exactText } from './number-draft'

export interface TextDraft {
  text: string
  /** Empty text was asked for. An emptied field is simply not set. */
  emptyOnPurpose?: boolean
}

// A text area, because a one-line field drops the line breaks of a pasted or restored value.
function TextField({ draft, onChange, placeholder, control }: FieldProps<StringType, TextDraft>): ReactNode {
  function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
    const isPlain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.nativeEvent.isComposing)
    if (event.key !== 'Enter' || !isPlain || draft.text.includes('\n')) return
    event.preventDefault()
    event.currentTarget.form?.requestSubmit()
  }
  return (
    <textarea
      {...control}
      rows={1}
      placeholder={draft.emptyOnPurpose ? 'Empty text' : placeholder}
      value={draft.text}
      onChange={({ target }) => onChange(target.value === '' ? undefined : { text: target.value })}
      onKeyDown={submitOnEnter}
      className="control block field-sizing-content max-h-60 resize-none py-1.75"
    />
  )
}

export const textInput: InputWidget<StringType, TextDraft> = {
  Field: TextField,
  blank: () => ({ text: '' }),
  read: ({ text, emptyOnPurpose }) => (text !== '' || emptyOnPurpose ? text : undefined),
  restore: (value) => ({ text: exactText(value), emptyOnPurpose: value === '' }),
  fromCell: (text) => ({ text }),
}
