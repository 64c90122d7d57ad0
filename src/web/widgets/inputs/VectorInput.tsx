import { type ClipboardEvent, type ReactNode, useState } from 'react'
import type { VectorType } from '../../../model/types/port-type'
import { Control } from '../Control'
import { readItems } from '../drafts'
import { AXES, itemPlace, itemPort } from '../ports'
import { ProblemList } from '../problems'
import type { Draft, FieldProps, InputWidget } from '../widget'
import { numberInput } from './NumberInput'
import type { NumberDraft } from './number-draft'
import { asLine, pastedCells } from './paste'

function VectorField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<VectorType, Draft[]>): ReactNode {
  const [refusal, setRefusal] = useState<string[]>([])

  function paste(event: ClipboardEvent, index: number): void {
    const cells = pastedCells(event)
    if (!cells) return
    const line = asLine(cells)
    const like = (draft[index] ?? numberInput.blank(itemPort(port.type.item))) as NumberDraft
    if (line?.length === AXES.length) change(line.map((text) => ({ ...like, text })))
    else setRefusal([`Nothing was pasted: a vector takes 3 cells, not ${cells.flat().length}.`])
  }

  function change(components: Draft[]): void {
    setRefusal([])
    onChange(components)
  }

  return (
    <fieldset {...control} className="@container min-w-0">
      <div className="grid gap-x-2.5 gap-y-1.5 @sm:grid-cols-3">
        {AXES.map((axis, index) => (
          <div key={axis} onPaste={(event) => paste(event, index)} className="flex gap-1">
            <span aria-hidden className="w-2.5 shrink-0 leading-9 text-muted">
              {axis}
            </span>
            <Control
              {...itemPlace(path, index, port.type.item)}
              label={`${label} ${axis}`}
              draft={draft[index]}
              onChange={(component) => change(draft.with(index, component))}
            />
          </div>
        ))}
      </div>
      <ProblemList messages={refusal} />
    </fieldset>
  )
}

export const vectorInput: InputWidget<VectorType, Draft[]> = {
  Field: VectorField,
  composite: true,
  blank: () => AXES.map(() => undefined),
  read: (draft, { port, path }, reader) =>
    readItems(
      draft.map((component, index) => [component, itemPlace(path, index, port.type.item)]),
      reader,
      'Enter 0 if it is zero.',
    ),
  restore: (value, { type }, restorePart) =>
    AXES.map((_, index) => {
      const component = Array.isArray(value) ? value[index] : undefined
      return component === undefined ? undefined : restorePart(component, itemPort(type.item))
    }),
}
