import type { ClipboardEvent, ReactNode } from 'react'
import type { VectorType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { classes } from '../../ui/classes'
import { Control } from '../Control'
import { readItems } from '../drafts'
import { AXES, itemPlace, itemPort } from '../ports'
import type { Draft, FieldProps, InputWidget } from '../widget'
import { numberInput } from './NumberInput'
import { type NumberDraft, pastedDraft } from './number-draft'
import { lineOf, pastedNumbers } from './paste'

function VectorField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<VectorType, Draft[]>): ReactNode {
  function paste(event: ClipboardEvent, index: number): void {
    const line = lineOf(pastedNumbers(event))
    if (line?.length !== AXES.length) return
    event.preventDefault()
    const like = (draft[index] ?? numberInput.blank(itemPort(port.type.item))) as NumberDraft
    onChange(line.map((text) => pastedDraft(text, like, port.type.item)))
  }

  return (
    <fieldset {...control} className="@container min-w-0">
      {/* Side by side only where that hides no digits behind the unit pickers. */}
      <div
        className={classes(
          'grid grid-cols-1 gap-x-2.5 gap-y-1.5',
          unitOf(port.type) ? '@xl:grid-cols-3' : '@sm:grid-cols-3',
        )}
      >
        {AXES.map((axis, index) => (
          <div key={axis} onPaste={(event) => paste(event, index)} className="flex gap-1">
            <span aria-hidden className="w-2.5 shrink-0 leading-9 text-muted">
              {axis}
            </span>
            <Control
              {...itemPlace(path, index, port.type.item)}
              label={`${label} ${axis}`}
              draft={draft[index]}
              onChange={(component) => onChange(draft.with(index, component))}
            />
          </div>
        ))}
      </div>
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
