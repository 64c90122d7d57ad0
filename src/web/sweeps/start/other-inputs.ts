import { useMemo, useState } from 'react'
import type { Port } from '../../../model/types/port-type'
import { getOwn } from '../../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { type FormDraft, type FormReading, type FormSpec, readForm } from '../../form/read-form'
import { readDraft, restoreDraft } from '../../widgets/drafts'
import { type StructDraft, withField } from '../../widgets/PortFields'
import { widgets } from '../../widgets/registry'
import type { Draft } from '../../widgets/widget'
import type { Subject } from './StartPage'

/** The ports without those, and those fields, that the study gives values to. `varied` holds paths such as `bolt.d`. */
export function withoutVaried(ports: Port[], varied: string[]): Port[] {
  return ports.flatMap((port): Port[] => {
    if (varied.includes(port.name)) return []
    // What an input's visibility hangs on may now differ from row to row.
    const shown = port.showIf && varied.includes(port.showIf.port) ? { ...port, showIf: undefined } : port
    const inner = pathsWithin(port.name, varied)
    if (inner.length === 0 || port.type.kind !== 'struct') return [shown]
    const fields = withoutVaried(port.type.fields, inner)
    if (fields.length === 0) return []
    const type = { ...port.type, name: undefined, fields }
    return [{ ...shown, type, widget: undefined, default: port.default && valueWithout(port.default, inner) }]
  })
}

const pathsWithin = (name: string, paths: string[]): string[] =>
  paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []))

function valueWithout(value: Value, paths: string[]): Value {
  if (!isRecord(value) || paths.length === 0) return value
  const kept = Object.entries(value).filter(([key]) => !paths.includes(key))
  return Object.fromEntries(kept.map(([key, item]) => [key, valueWithout(item, pathsWithin(key, paths))]))
}

const isStructDraft = (draft: Draft): draft is StructDraft =>
  (draft as StructDraft | null | undefined)?.fields instanceof Map

/** A struct loses its widget while one of its fields is varied, so what was entered moves between the two. */
export function refitted(draft: StructDraft, ports: Port[], varied: string[]): StructDraft {
  return ports.reduce((whole, port) => {
    let part = whole.fields.get(port.name)
    if (port.type.kind !== 'struct' || part === undefined || part === null) return whole
    const inner = pathsWithin(port.name, varied)
    const plain = { ...port, widget: undefined }
    const [from, to] = [isStructDraft(part) ? plain : port, inner.length > 0 ? plain : port]
    if (from.widget !== to.widget) {
      const { value } = readDraft(widgets, part, { port: from, path: port.name })
      part = value === undefined || value === null ? undefined : restoreDraft(widgets, value, to)
    }
    return withField(whole, port.name, isStructDraft(part) ? refitted(part, port.type.fields, inner) : part)
  }, draft)
}

export interface OtherInputs {
  spec: FormSpec
  draft: FormDraft
  setDraft(draft: FormDraft): void
  reading: FormReading
  inputs: Values
}

/** The form for the inputs that stay the same throughout a study. */
export function useOtherInputs(subject: Subject, varied: string[]): OtherInputs {
  const [entered, setDraft] = useState(subject.firstDraft)
  const key = JSON.stringify(varied)
  const spec = useMemo(
    () => ({ ...subject.spec, inputs: withoutVaried(subject.spec.inputs, JSON.parse(key)) }),
    [subject, key],
  )
  const draft = useMemo(
    () => refitted(entered, subject.spec.inputs, JSON.parse(key)),
    [entered, subject, key],
  )
  const reading = useMemo(() => readForm(spec, draft), [spec, draft])
  // A form does not send an untouched default, but a struct that gets one field from the study needs the others.
  const defaults = spec.inputs.flatMap(({ name, default: value }) =>
    value && pathsWithin(name, varied).length > 0 && getOwn(reading.payload, name) === undefined
      ? [[name, value]]
      : [],
  )
  return { spec, draft, setDraft, reading, inputs: { ...reading.payload, ...Object.fromEntries(defaults) } }
}
