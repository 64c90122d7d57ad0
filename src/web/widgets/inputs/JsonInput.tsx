import type { ReactNode } from 'react'
import { readJson, writeJson } from '../../../model/json'
import type { ObjectType } from '../../../model/types/port-type'
import type { FieldProps, InputWidget } from '../widget'

function JsonField({
  draft,
  onChange,
  placeholder = 'JSON',
  control,
}: FieldProps<ObjectType, string>): ReactNode {
  return (
    <textarea
      {...control}
      rows={3}
      spellCheck={false}
      autoCapitalize="off"
      placeholder={placeholder}
      value={draft}
      onChange={({ target }) => onChange(target.value || undefined)}
      className="control block field-sizing-content max-h-80 min-h-16 py-2 font-mono"
    />
  )
}

export const jsonInput: InputWidget<ObjectType, string> = {
  Field: JsonField,
  blank: () => '',
  read(text, { path }, reader) {
    if (text.trim() === '') return undefined
    const json = readJson(text)
    if (json.ok) return json.value
    for (const { message } of json.problems) reader.refuse(path, message)
    return null
  },
  restore: (value) => writeJson(value, 2),
}
