import { writeJson } from '../../model/json'
import type { Problem } from '../../model/result'
import type { Port, StructType } from '../../model/types/port-type'
import { checkInputs } from '../../model/values/check-inputs'
import type { Values } from '../../model/values/value'
import { readDraft } from '../widgets/drafts'
import type { StructDraft } from '../widgets/PortFields'
import { widgets } from '../widgets/registry'
import type { FileDraft } from '../widgets/widget'

/** What a form asks for. */
export interface FormSpec {
  inputs: Port[]
  acceptsUnknownInputs: boolean
}

export type FormDraft = StructDraft

export const EMPTY_FORM: FormDraft = { fields: new Map() }

export interface FormReading {
  /** As typed: the server converts the units, and keeps this for the history. */
  payload: Values
  files: Map<string, FileDraft>
  problems: Problem[]
  /** Equal for two readings when the function would receive the same, however it was written. */
  meaning: string
}

export function formPort({ inputs, acceptsUnknownInputs }: FormSpec): Port & { type: StructType } {
  return { name: '', required: true, type: { kind: 'struct', fields: inputs, open: acceptsUnknownInputs } }
}

export function readForm(spec: FormSpec, draft: FormDraft): FormReading {
  const { value, files, problems } = readDraft(widgets, draft, { port: formPort(spec), path: '' })
  const payload = value as Values
  const checked = checkInputs(spec, payload, Object.fromEntries(files))

  // A gap is read as null, which the model would report a second time.
  const reported = new Set(problems.map(({ path }) => path))
  const all = checked.ok
    ? problems
    : [...problems, ...checked.problems.filter(({ path }) => !reported.has(path))]

  const uploads = [...files].map(([port, { source }]) => [port, typeof source === 'string' ? source : null])
  const meaning = writeJson([checked.ok ? checked.value : payload, uploads, all.length])
  return { payload, files, problems: all, meaning }
}

/** Whether all that was entered for one spec means the same under another. */
export function carriesOver(draft: FormDraft, from: FormSpec, to: FormSpec): boolean {
  return (
    withoutChanged(draft, from, to).fields.size === draft.fields.size &&
    (draft.others === undefined || to.acceptsUnknownInputs)
  )
}

/** Drops what was entered for ports that are gone or have another type, unit or widget. */
export function withoutChanged(draft: FormDraft, from: FormSpec, to: FormSpec): FormDraft {
  function typeIn({ inputs }: FormSpec, name: string): string {
    const port = inputs.find((input) => input.name === name)
    return writeJson([port?.type, port?.widget?.kind, port?.widget?.options.unit])
  }
  return {
    fields: new Map([...draft.fields].filter(([name]) => typeIn(from, name) === typeIn(to, name))),
    others: to.acceptsUnknownInputs ? draft.others : undefined,
  }
}
