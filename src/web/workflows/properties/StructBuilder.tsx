import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button, IconButton } from '../../ui/Button'
import { CheckField } from '../../ui/fields'
import { expressionOf, rowsOf, type StructRows, type TypeExpression } from './struct-rows'
import { useDraftOf } from './use-draft-of'

interface StructBuilderProps {
  expression: TypeExpression
  onChange: (expression: string) => void
  /** The id of the list of type names. */
  typeNames: string
}

export function StructBuilder({ expression, onChange, typeNames }: StructBuilderProps): ReactNode {
  const [rows, enter] = useDraftOf(expression, () => rowsOf(expression))
  const { fields } = rows

  function change(part: Partial<StructRows>): void {
    const changed = { ...rows, ...part }
    enter(changed, expressionOf(changed))
    onChange(expressionOf(changed))
  }

  return (
    <div className="flex flex-col gap-1.5 rounded-md border bg-canvas p-2">
      {fields.map((field, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a field has no identity but its place
        <div key={index} className="flex items-center gap-1">
          {(['name', 'type'] as const).map((part) => (
            <input
              key={part}
              aria-label={`Field ${index + 1} ${part}`}
              placeholder={part}
              list={part === 'type' ? typeNames : undefined}
              autoComplete="off"
              spellCheck={false}
              value={field[part]}
              onChange={({ target }) =>
                change({ fields: fields.with(index, { ...field, [part]: target.value }) })
              }
              className="control min-h-8"
            />
          ))}
          <IconButton
            icon={X}
            label={`Remove field ${index + 1}`}
            disabled={fields.length === 1}
            onClick={() => change({ fields: fields.toSpliced(index, 1) })}
          />
        </div>
      ))}
      <div className="flex items-center justify-between">
        <Button
          small
          icon={Plus}
          onClick={() => change({ fields: [...fields, { name: '', type: 'Float' }] })}
        >
          Add a field
        </Button>
        <CheckField checked={rows.isList} onChange={(isList) => change({ isList })} className="text-xs">
          A list of these
        </CheckField>
      </div>
    </div>
  )
}
