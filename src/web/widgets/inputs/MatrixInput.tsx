import { Minus, Plus } from 'lucide-react'
import { type ComponentProps, type ReactNode, useContext } from 'react'
import type { MatrixType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { counted } from '../../../model/wording'
import { IconButton } from '../../ui/Button'
import { Pager, pageOf, usePaging } from '../../ui/Pager'
import { readItems } from '../drafts'
import { itemPlace } from '../ports'
import { ProblemsContext } from '../problems'
import type { Draft, FieldProps, InputWidget, Place } from '../widget'
import { type MatrixDraft, resized, widthOf, withPasted } from './matrix-draft'
import { exactText, type NumberDraft } from './number-draft'
import { pastedNumbers } from './paste'

const CELLS_PER_PAGE = 12

function MatrixField({
  port,
  path,
  draft,
  onChange,
  label,
  control,
}: FieldProps<MatrixType, MatrixDraft>): ReactNode {
  const [height, width] = [draft.length, widthOf(draft)]
  const rows = usePaging(height, CELLS_PER_PAGE)
  const columns = usePaging(width, CELLS_PER_PAGE)
  const unit = unitOf(port.type.item)
  return (
    <fieldset {...control} className="flex min-w-0 flex-col gap-1.5">
      <div className="flex flex-col gap-1 overflow-x-auto">
        {pageOf(draft, rows).map(([cells, row]) => (
          <div key={row} className="flex gap-1">
            {pageOf(cells, columns).map(([text, column]) => (
              <Cell
                key={column}
                path={`${path}[${row}][${column}]`}
                aria-label={`${label} row ${row + 1} column ${column + 1}`}
                value={text}
                onChange={({ target }) => onChange(draft.with(row, cells.with(column, target.value)))}
                onPaste={(event) => {
                  const block = pastedNumbers(event)
                  if (!block) return
                  event.preventDefault()
                  onChange(withPasted(draft, row, column, block))
                }}
              />
            ))}
          </div>
        ))}
      </div>
      <div className="flex flex-wrap items-center gap-x-3 text-xs text-muted">
        <Stepper
          noun="row"
          of={label}
          count={height}
          onChange={(count) => onChange(resized(draft, count, width || 1))}
        />
        <Stepper
          noun="column"
          of={label}
          count={width}
          onChange={(count) => onChange(resized(draft, height || 1, count))}
        />
        <span>{unit && `In ${unit}. `}Paste from a spreadsheet into the first cell.</span>
      </div>
      <Pager paging={rows} noun={`rows of ${label}`} />
      <Pager paging={columns} noun={`columns of ${label}`} />
    </fieldset>
  )
}

// A cell has no room for a sentence, so it is only marked, and the form lists its problem.
function Cell({ path, ...input }: ComponentProps<'input'> & { path: string }): ReactNode {
  const problems = useContext(ProblemsContext).byPath.get(path)
  return (
    <input
      type="text"
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      data-path={path}
      aria-invalid={problems !== undefined}
      title={problems?.join('\n')}
      className="control max-w-32 min-w-16 text-right"
      {...input}
    />
  )
}

interface StepperProps {
  noun: string
  of: string
  count: number
  onChange: (count: number) => void
}

function Stepper({ noun, of, count, onChange }: StepperProps): ReactNode {
  return (
    <span className="flex items-center">
      <IconButton
        icon={Minus}
        label={`Remove the last ${noun} of ${of}`}
        disabled={count <= 1}
        onClick={() => onChange(count - 1)}
      />
      {counted(count, noun)}
      <IconButton icon={Plus} label={`Add a ${noun} to ${of}`} onClick={() => onChange(count + 1)} />
    </span>
  )
}

export const matrixInput: InputWidget<MatrixType, MatrixDraft> = {
  Field: MatrixField,
  composite: true,
  blank: () => resized([], 2, 2),

  read(draft, { port, path }, reader) {
    const unit = unitOf(port.type.item)
    const cells = readItems(
      draft.flatMap((texts, row) =>
        texts.map((text, column): [Draft, Place] => [
          { text, unit } satisfies NumberDraft,
          itemPlace(`${path}[${row}]`, column, port.type.item),
        ]),
      ),
      reader,
      'Enter 0 if it is zero.',
    )
    const width = widthOf(draft)
    return cells && draft.map((_, row) => cells.slice(row * width, (row + 1) * width))
  },

  restore(value) {
    const rows = (Array.isArray(value) ? value : []).map((row) =>
      Array.isArray(row) ? row.map(exactText) : [],
    )
    return resized(rows, rows.length, widthOf(rows))
  },
}
