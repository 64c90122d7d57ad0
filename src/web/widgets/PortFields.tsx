import type { ReactNode } from 'react'
import { writeJson } from '../../model/json'
import type { Port, StructType } from '../../model/types/port-type'
import { Conditional } from './Conditional'
import { receivedValue } from './drafts'
import { PortField } from './PortField'
import { keyPath, labelOf } from './ports'
import { type Draft, useWidgets } from './widget'

export interface StructDraft {
  /** Only the fields that were touched. */
  fields: ReadonlyMap<string, Draft>
  /** For an open struct, the fields that it does not list, as JSON. */
  others?: Draft
  /** Restored from a struct without fields, which is not the same as none. */
  emptyOnPurpose?: boolean
}

export const OTHERS: Port = {
  name: '(others)',
  label: 'Other inputs',
  description: 'Any further names and values, as a JSON object.',
  type: { kind: 'object' },
  required: false,
}

export function withField(struct: StructDraft, name: string, draft: Draft): StructDraft {
  const fields = new Map(struct.fields)
  if (draft === undefined) fields.delete(name)
  else fields.set(name, draft)
  return { ...struct, fields }
}

export function isDrawn(port: Port): boolean {
  return port.widget?.kind !== 'hidden'
}

interface PortFieldsProps {
  type: StructType
  path: string
  /** Empty for the inputs of a function. */
  label: string
  draft: StructDraft
  onChange: (draft: StructDraft) => void
}

/** The fields of a struct, one below the other. A function's inputs are drawn as a struct too. */
export function PortFields({ type, path, label, draft, onChange }: PortFieldsProps): ReactNode {
  const widgets = useWidgets()
  const field = (port: Port, part: Draft, change: (part: Draft) => StructDraft): ReactNode => (
    <PortField
      key={port.name}
      port={port}
      path={keyPath(path, port.name)}
      label={`${label} ${labelOf(port)}`.trim()}
      draft={part}
      onChange={(changed) => onChange(change(changed))}
    />
  )

  function applies({ showIf }: Port): boolean {
    const other = showIf && type.fields.find(({ name }) => name === showIf.port)
    if (!other) return true
    const value = receivedValue(widgets, draft.fields.get(other.name), other)
    return writeJson(value ?? null) === writeJson(showIf.equals)
  }

  function ownField(port: Port): ReactNode {
    const drawn = field(port, draft.fields.get(port.name), (part) => withField(draft, port.name, part))
    if (!port.showIf) return drawn
    return (
      <Conditional key={port.name} applies={applies(port)} path={keyPath(path, port.name)}>
        {drawn}
      </Conditional>
    )
  }

  // A group stands where its first input does.
  const sections = Map.groupBy(type.fields.filter(isDrawn), (port) => port.group || port)
  return (
    <>
      {[...sections].map(([group, ports]) =>
        typeof group === 'string' ? (
          <fieldset
            key={`group ${group}`}
            className="min-w-0 rounded-md border px-3 pt-1.5 pb-3 not-has-[label]:hidden"
          >
            <legend className="px-1 text-xs font-semibold text-muted">{group}</legend>
            <div className="flex flex-col gap-4">{ports.map(ownField)}</div>
          </fieldset>
        ) : (
          ownField(group)
        ),
      )}
      {type.open && field(OTHERS, draft.others, (others) => ({ ...draft, others }))}
    </>
  )
}
