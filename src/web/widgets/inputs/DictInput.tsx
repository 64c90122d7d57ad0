import type { ReactNode } from 'react'
import type { DictType } from '../../../model/types/port-type'
import { isRecord, type Value } from '../../../model/values/value'
import { Control } from '../Control'
import { itemPort, keyPath } from '../ports'
import type { Draft, FieldProps, InputWidget } from '../widget'
import { Rows } from './Rows'

interface Entry {
  /** Undefined until a name is typed. Only a restored name can be empty. */
  key?: string
  value?: Draft
}

function DictField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<DictType, Entry[]>): ReactNode {
  return (
    <fieldset {...control} className="min-w-0">
      <Rows<Entry> rows={draft} onChange={onChange} newRow={() => ({})} label={label}>
        {(entry, index) => (
          <>
            <input
              type="text"
              aria-label={`${label} name ${index + 1}`}
              placeholder="Name"
              autoCapitalize="off"
              spellCheck={false}
              value={entry.key ?? ''}
              onChange={({ target }) =>
                onChange(draft.with(index, { ...entry, key: target.value || undefined }))
              }
              className="control w-1/3"
            />
            <Control
              port={itemPort(port.type.item)}
              path={keyPath(path, entry.key ?? '')}
              label={`${label} value ${index + 1}`}
              draft={entry.value}
              onChange={(value) => onChange(draft.with(index, { ...entry, value }))}
            />
          </>
        )}
      </Rows>
    </fieldset>
  )
}

export const dictInput: InputWidget<DictType, Entry[]> = {
  Field: DictField,
  composite: true,
  blank: () => [{}],

  read(draft, { port, path }, reader) {
    const item = itemPort(port.type.item)
    const entries = new Map<string, Value>()
    for (const [index, entry] of draft.entries()) {
      const { key = '' } = entry
      const isNamed = entry.key !== undefined
      if (!isNamed && entry.value === undefined) continue
      const at = keyPath(path, key)
      const value = reader.read(entry.value, { port: item, path: at })
      if (!isNamed && value === undefined) continue
      if (!isNamed) reader.refuse(path, `Entry ${index + 1} of ${path} has no name. Name it or remove it.`)
      else if (entries.has(key))
        reader.refuse(path, `${path} has the name "${key}" twice. Rename or remove one.`)
      else if (value === undefined && !item.type.nullable)
        reader.refuse(at, `${at} is empty. Fill it in or remove it.`)
      entries.set(key, value ?? null)
    }
    return entries.size === 0 && draft.length > 0 ? undefined : Object.fromEntries(entries)
  },

  restore: (value, { type }, restorePart) =>
    isRecord(value)
      ? Object.entries(value).map(([key, part]) => ({ key, value: restorePart(part, itemPort(type.item)) }))
      : [{}],
}
