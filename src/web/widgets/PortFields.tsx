import type { ReactNode } from 'react'
import type { Port, StructType } from '../../model/types/port-type'
import { PortField } from './PortField'
import { keyPath, labelOf } from './ports'
import type { Draft } from './widget'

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
  return (
    <>
      {type.fields.map((port) =>
        field(port, draft.fields.get(port.name), (part) => withField(draft, port.name, part)),
      )}
      {type.open && field(OTHERS, draft.others, (others) => ({ ...draft, others }))}
    </>
  )
}
