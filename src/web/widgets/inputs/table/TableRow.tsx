import { X } from 'lucide-react'
import type { ClipboardEvent, ReactNode } from 'react'
import type { Problem } from '../../../../model/result'
import type { Port } from '../../../../model/types/port-type'
import { readableValue } from '../../../../model/units/display'
import { IconButton } from '../../../ui/Button'
import { classes } from '../../../ui/classes'
import { ProblemList } from '../../../ui/ProblemList'
import { Select } from '../../../ui/Select'
import { keyPath, labelOf } from '../../ports'
import { useProblemsWithin } from '../../problems'
import { exactText } from '../number-draft'
import { choiceIn, isChoice } from './read-paste'

interface TableRowProps {
  fields: Port[]
  cells: string[]
  index: number
  /** Of the table. */
  path: string
  label: string
  onChange: (cells: string[]) => void
  onPaste: (event: ClipboardEvent, column: number) => void
  onRemove: () => void
}

const CELL =
  'min-h-8 w-full min-w-16 bg-transparent px-2 text-base -outline-offset-2 placeholder:text-muted/80 aria-invalid:bg-bad/12 aria-invalid:outline-bad sm:text-sm'

export function TableRow({
  fields,
  cells,
  index,
  label,
  onChange,
  onPaste,
  onRemove,
  ...table
}: TableRowProps): ReactNode {
  const path = `${table.path}[${index}]`
  const problems = useProblemsWithin(path)

  // The model counts from 0, and the table from 1.
  function inWords(problem: Problem): string {
    const field = fields.find(({ name }) => keyPath(path, name) === problem.path)
    return problem.message.replace(problem.path, () => (field ? labelOf(field) : `Row ${index + 1}`))
  }

  return (
    <>
      <tr className="border-t">
        <th scope="row" className="bg-sunken px-1.5 text-right text-xs font-normal text-muted">
          {index + 1}
        </th>
        {fields.map((field, column) => (
          <td
            key={field.name}
            data-path={keyPath(path, field.name)}
            onPaste={(event) => onPaste(event, column)}
            className="border-l p-0"
          >
            <Cell
              field={field}
              text={cells[column] ?? ''}
              onText={(text) => onChange(cells.with(column, text))}
              aria-label={`${label} ${index + 1} ${labelOf(field)}`}
              aria-invalid={problems.some((problem) =>
                [path, keyPath(path, field.name)].includes(problem.path),
              )}
              data-cell={`${index} ${column}`}
            />
          </td>
        ))}
        <td className="border-l px-0.5">
          <IconButton
            icon={X}
            label={`Remove ${label} ${index + 1}`}
            onClick={onRemove}
            className="align-middle"
          />
        </td>
      </tr>
      {problems.length > 0 && (
        <tr>
          <td colSpan={fields.length + 2} className="px-2 pb-1.5">
            <div className="sticky left-2 max-w-[calc(100cqw-1rem)]">
              <ProblemList messages={problems.map(inWords)} />
            </div>
          </td>
        </tr>
      )}
    </>
  )
}

interface CellProps {
  field: Port
  text: string
  onText: (text: string) => void
  'aria-label': string
  'aria-invalid': boolean
  'data-cell': string
}

function Cell({ field, text, onText, ...attributes }: CellProps): ReactNode {
  const { type } = field
  const fallback = field.default === undefined || field.default === null ? '' : exactText(field.default)
  if (isChoice(type)) {
    const members = type.kind === 'literal' ? type.members : [true, false]
    return (
      <Select
        {...attributes}
        value={String(choiceIn(text, type) ?? '')}
        onChange={({ target }) => onText(target.value)}
        look={classes(CELL, 'field-sizing-content')}
        className="w-full align-middle"
      >
        <option value="">{fallback && `(${fallback})`}</option>
        {members.map((member) => (
          <option key={String(member)} value={String(member)}>
            {type.kind === 'boolean' ? (member ? 'Yes' : 'No') : String(member)}
          </option>
        ))}
      </Select>
    )
  }
  // A one-line field would drop the line breaks of a pasted or restored text.
  const Field = text.includes('\n') ? 'textarea' : 'input'
  return (
    <Field
      {...attributes}
      autoComplete="off"
      placeholder={
        field.widget?.kind === 'date' ? 'YYYY-MM-DD' : fallback && readableValue(field.default ?? '', type)
      }
      value={text}
      onChange={({ target }) => onText(target.value)}
      // As wide as its text, since a number that is cut short reads as another.
      className={classes(
        CELL,
        'block field-sizing-content w-auto! min-w-full! resize-none',
        type.kind === 'number' && 'text-right',
      )}
    />
  )
}
