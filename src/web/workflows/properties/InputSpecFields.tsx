import { type ReactNode, useId, useState } from 'react'
import type { Result } from '../../../model/result'
import { TYPE_CATALOG } from '../../../model/types/catalog'
import { parseType } from '../../../model/types/parse-type'
import { unitOf } from '../../../model/types/type-units'
import { leavesOf } from '../../../model/types/walk-type'
import type { InputSpec } from '../../../model/workflows/graph'
import { typeOfInput } from '../../../model/workflows/input-port'
import { CheckField, TextField } from '../../ui/fields'
import { ProblemList } from '../../ui/ProblemList'
import { StructBuilder } from './StructBuilder'
import { textOf } from './struct-rows'
import { useStage } from './use-stage'

const TYPE_EXAMPLES = [
  ...TYPE_CATALOG.map(({ name }) => name),
  'list[Force]',
  'dict[str, Length]',
  'literal[fine, coarse]',
  'File[csv]',
]

interface InputSpecFieldsProps {
  spec: InputSpec
  onChange: (change: Partial<InputSpec>) => void
  /** False for a form that was only just opened. A field that was left shows its problems anyway. */
  showsProblems: boolean
}

export function InputSpecFields({ spec, onChange, showsProblems }: InputSpecFieldsProps): ReactNode {
  const typeNames = useId()
  const [isBuilding, setBuilding] = useState(false)
  const [stage, handlers] = useStage()
  const parsed = parseType(spec.type_expr)
  const hasNumbers = parsed.ok && leavesOf(parsed.value).some(({ kind }) => kind === 'number')
  const isJudged = stage === 'left' || (stage === 'untouched' && showsProblems)
  const problemsOf = (result: Result<unknown>): string[] =>
    isJudged && !result.ok ? result.problems.map(({ message }) => message) : []

  return (
    <>
      <TextField
        label="Label"
        value={spec.label ?? ''}
        onChange={(label) => onChange({ label: label || null })}
      />
      <fieldset className="flex min-w-0 flex-col gap-2" {...handlers}>
        <div className="relative">
          <TextField
            label="Type"
            placeholder="list[Force]"
            list={typeNames}
            value={textOf(spec.type_expr)}
            onChange={(type_expr) => {
              setBuilding(false)
              onChange({ type_expr })
            }}
            problems={isBuilding ? [] : problemsOf(parsed)}
          />
          <button
            type="button"
            aria-expanded={isBuilding}
            onClick={() => setBuilding(!isBuilding)}
            className="link absolute top-0 right-0 text-xs"
          >
            Build a struct
          </button>
        </div>
        <datalist id={typeNames}>
          {TYPE_EXAMPLES.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        {isBuilding && (
          <StructBuilder
            expression={spec.type_expr}
            onChange={(type_expr) => onChange({ type_expr })}
            typeNames={typeNames}
          />
        )}
        {isBuilding && <ProblemList messages={problemsOf(parsed)} />}
        {(hasNumbers || spec.unit) && (
          <TextField
            label="Unit"
            placeholder={(parsed.ok && unitOf(parsed.value)) || undefined}
            help="The unit of a number that is given without one."
            value={spec.unit ?? ''}
            onChange={(unit) => onChange({ unit: unit || null })}
            problems={parsed.ok ? problemsOf(typeOfInput(spec)) : []}
          />
        )}
      </fieldset>
      <TextField
        label="Description"
        value={spec.description ?? ''}
        onChange={(description) => onChange({ description: description || null })}
      />
      <CheckField checked={spec.required ?? true} onChange={(required) => onChange({ required })}>
        Required
      </CheckField>
    </>
  )
}
