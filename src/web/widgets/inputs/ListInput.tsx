import type { ClipboardEvent, ReactNode } from 'react'
import type { ListType } from '../../../model/types/port-type'
import { ProblemList } from '../../ui/ProblemList'
import { Control } from '../Control'
import { readItems } from '../drafts'
import { itemPlace, itemPort } from '../ports'
import { type Draft, type FieldProps, type InputWidget, useWidgets } from '../widget'
import { lineOf, overwrite, pastedCells, pastedNumbers } from './paste'
import { Rows } from './Rows'
import { useStructPaste } from './use-struct-paste'

function ListField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<ListType, Draft[]>): ReactNode {
  const item = itemPort(port.type.item)
  const { fromCell, blank } = useWidgets().input(item)
  const structs = useStructPaste(item.type, path, draft, onChange)

  function paste(event: ClipboardEvent, index: number): void {
    const line = fromCell && lineOf(item.type.kind === 'number' ? pastedNumbers(event) : pastedCells(event))
    if (!line) return
    event.preventDefault()
    const like = draft[index] ?? blank(item)
    const pasted = line.map((text) => fromCell(text, like, item))
    onChange(overwrite(draft, index, pasted))
  }

  return (
    <fieldset {...control} className="min-w-0">
      <Rows
        rows={draft}
        onChange={onChange}
        newRow={() => fromCell?.('', draft.at(-1) ?? blank(item), item)}
        label={label}
        hint={structs ? 'or paste from a spreadsheet' : fromCell && 'or paste a column'}
      >
        {(row, index) => (
          <div
            onPaste={(event) => (structs?.paste ?? paste)(event, index)}
            className="flex min-w-0 flex-1 gap-1.5"
          >
            <span aria-hidden className="min-w-4 shrink-0 text-xs leading-9 text-muted">
              {index + 1}
            </span>
            <Control
              {...itemPlace(path, index, item.type)}
              label={`${label} ${index + 1}`}
              placeholder={item.type.nullable ? 'None' : undefined}
              draft={row}
              onChange={(changed) => onChange(draft.with(index, changed))}
            />
          </div>
        )}
      </Rows>
      <ProblemList messages={structs?.refusals ?? []} />
    </fieldset>
  )
}

export const listInput: InputWidget<ListType, Draft[]> = {
  Field: ListField,
  composite: true,
  blank: () => [undefined],
  read(draft, { port, path }, reader) {
    // The one row that an untouched list offers is not an item yet.
    if (draft.length === 1 && draft[0] === undefined) return undefined
    return readItems(
      draft.map((row, index) => [row, itemPlace(path, index, port.type.item)]),
      reader,
      'Fill it in or remove it.',
    )
  },
  restore: (value, { type }, restorePart) =>
    Array.isArray(value) ? value.map((item) => restorePart(item, itemPort(type.item))) : [undefined],
}
