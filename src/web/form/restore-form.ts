import type { JobView } from '../../api/schemas/jobs'
import { writeJson } from '../../model/json'
import type { Port } from '../../model/types/port-type'
import { getOwn } from '../../model/values/own-keys'
import type { Value } from '../../model/values/value'
import { checkInputValue } from '../../model/widgets/inputs/check-widget'
import { readDraft, restoreDraft } from '../widgets/drafts'
import { widgets } from '../widgets/registry'
import type { Draft, FileDraft } from '../widgets/widget'
import { type FormDraft, type FormSpec, formPort } from './read-form'

/** The form that gives a job's inputs again. `spec` is that of the version which ran it. */
export function restoreForm(
  spec: FormSpec,
  job: Pick<JobView, 'given_inputs' | 'inputs' | 'input_files'>,
): FormDraft {
  const asGiven = restoreDraft(widgets, job.given_inputs, formPort(spec)) as FormDraft
  const fields = new Map(asGiven.fields)
  for (const port of spec.inputs) {
    // The API takes spellings that no widget has, such as `force` for a torsor's `F`.
    const received = getOwn(job.inputs, port.name)
    if (!fields.has(port.name)) continue
    if (received === undefined) fields.delete(port.name)
    else if (!readsAs(fields.get(port.name), port, received))
      fields.set(port.name, restoreDraft(widgets, received, port))
  }
  for (const [name, { filename, size, upload_id }] of Object.entries(job.input_files)) {
    fields.set(name, { filename, size, source: upload_id } satisfies FileDraft)
  }
  return { ...asGiven, fields }
}

function readsAs(draft: Draft, port: Port, expected: Value): boolean {
  const { value } = readDraft(widgets, draft, { port, path: port.name })
  const checked = value === undefined ? undefined : checkInputValue(value, port)
  return checked?.ok === true && writeJson(checked.value) === writeJson(expected)
}
