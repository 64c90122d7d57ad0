import type { ClipboardEvent } from 'react'
import type { Port, PortType } from '../../../model/types/port-type'
import { isFlatStruct } from '../../../model/widgets/inputs/suits'
import { restoreDraft } from '../drafts'
import type { StructDraft } from '../PortFields'
import { keyPath } from '../ports'
import { type Draft, useWidgets } from '../widget'
import { choiceIn } from './table/read-paste'
import { useRowPaste } from './table/use-row-paste'

/** Pasting a spreadsheet's rows into a list of structs. Undefined for any other list. */
export function useStructPaste(
  item: PortType,
  path: string,
  rows: Draft[],
  onChange: (rows: Draft[]) => void,
): { paste: (event: ClipboardEvent, index: number) => void; refusals: string[] } | undefined {
  const widgets = useWidgets()
  const fields = isFlatStruct(item) ? item.fields : []
  const fieldsOf = (row: Draft): StructDraft['fields'] =>
    (row as StructDraft | null | undefined)?.fields ?? new Map()

  function cellDraft(field: Port, text: string, like: Draft): Draft {
    const { fromCell, blank } = widgets.input(field)
    if (text === '') return undefined
    return fromCell
      ? fromCell(text, like ?? blank(field), field)
      : restoreDraft(widgets, choiceIn(text, field.type) ?? text, field)
  }

  const { paste, refusals } = useRowPaste<Draft>({
    fields,
    rows,
    onChange,
    fill(row, cells, top): StructDraft {
      // Bare numbers take the units that are picked in the row where the paste starts.
      const pasted = cells.map(
        ([field, text]) => [field.name, cellDraft(field, text, fieldsOf(rows[top]).get(field.name))] as const,
      )
      return { fields: new Map([...fieldsOf(row), ...pasted]) }
    },
  })
  if (fields.length === 0) return undefined
  return {
    refusals,
    paste(event, index) {
      const target = event.target as HTMLElement
      const at = target.closest<HTMLElement>('[data-path]')?.dataset.path
      // Lines without tabs that land in a text field are one text.
      if (target instanceof HTMLTextAreaElement && !event.clipboardData.getData('text/plain').includes('\t'))
        return
      paste(
        event,
        index,
        Math.max(
          0,
          fields.findIndex(({ name }) => keyPath(`${path}[${index}]`, name) === at),
        ),
      )
    },
  }
}
