import type { ReactNode } from 'react'
import type { NumberType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { readNumber } from '../../../model/units/read-number'
import { classes } from '../../ui/classes'
import { UnitSelect } from '../UnitSelect'
import type { FieldProps, InputWidget } from '../widget'
import {
  exactText,
  type NumberDraft,
  pastedDraft,
  textToSend,
  toNumberDraft,
  unitInForce,
  withText,
  withUnit,
} from './number-draft'

/** What the function will receive, where that is not just what was typed. */
function conversionOf(draft: NumberDraft, type: NumberType): string | undefined {
  const text = textToSend(draft, type)
  const read = text === undefined ? undefined : readNumber(text, type)
  if (!read?.ok || (unitInForce(draft, type) === unitOf(type) && !draft.text.includes(','))) return undefined
  return `= ${exactText(read.value)} ${unitOf(type) ?? ''}`.trim()
}

function NumberField({
  port: { type },
  draft,
  onChange,
  label,
  placeholder,
  control,
}: FieldProps<NumberType, NumberDraft>): ReactNode {
  const hasUnit = unitOf(type) !== null
  const conversion = conversionOf(draft, type)
  return (
    <div className="flex flex-wrap items-center gap-x-3">
      <div className="flex max-w-64 min-w-0 flex-1 basis-64">
        <input
          {...control}
          type="text"
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          placeholder={placeholder}
          value={draft.text}
          onChange={(event) => onChange(withText(draft, event.target.value, type))}
          className={classes('control', hasUnit && 'rounded-r-none')}
        />
        {hasUnit && (
          <UnitSelect
            type={type}
            label={label}
            unit={unitInForce(draft, type)}
            onChange={(unit) => onChange(withUnit(draft, unit))}
            look="control field-sizing-content w-auto min-w-13 rounded-l-none border-l-0 bg-sunken pl-2"
          />
        )}
      </div>
      {conversion && (
        <span title="What the function receives" className="min-w-0 text-xs leading-5 text-muted">
          {conversion}
        </span>
      )}
    </div>
  )
}

export const numberInput: InputWidget<NumberType, NumberDraft> = {
  Field: NumberField,
  blank: ({ type }) => ({ text: '', unit: unitOf(type) }),
  read: (draft, { port }) => textToSend(draft, port.type),
  restore: (value, { type }) => toNumberDraft(value, type),
  fromCell: (text, like, { type }) => pastedDraft(text, like, type),
}
