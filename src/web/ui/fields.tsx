import { type ComponentProps, type ReactNode, useId, useState } from 'react'
import { refuseCells } from '../widgets/inputs/paste'
import { classes } from './classes'
import { ProblemList } from './ProblemList'
import { Select } from './Select'

// The fields of the dashboard's own forms. Those of a function's ports are in widgets/.

interface FieldProps {
  label: string
  /** Its place in a row or a grid. */
  layout?: string
}

/** For `layout`: shares the room that a row has left. */
export const GROW = 'flex-1 basis-40'

function Labelled({ label, layout, children }: FieldProps & { children(id: string): ReactNode }): ReactNode {
  const id = useId()
  return (
    <div className={classes('min-w-0', layout)}>
      <label htmlFor={id} className="mb-1 block text-xs font-medium text-muted">
        {label}
      </label>
      {children(id)}
    </div>
  )
}

interface TextFieldProps extends FieldProps, Omit<ComponentProps<'input'>, 'onChange'> {
  onChange?: (text: string) => void
  help?: string
  problems?: string[]
}

/** With a `value` and no `onChange` it can only be read. */
export function TextField({
  label,
  layout,
  onChange,
  help,
  problems = [],
  className,
  ...input
}: TextFieldProps): ReactNode {
  const readOnly = 'value' in input && !onChange
  const [pasteRefusal, setPasteRefusal] = useState<string>()
  const shown = pasteRefusal ? [pasteRefusal] : problems
  return (
    <Labelled label={label} layout={layout}>
      {(id) => (
        <>
          <input
            id={id}
            autoCapitalize="none"
            autoComplete="off"
            spellCheck={false}
            readOnly={readOnly}
            onChange={(event) => {
              setPasteRefusal(undefined)
              onChange?.(event.target.value)
            }}
            onPaste={(event) => setPasteRefusal(refuseCells(event))}
            aria-invalid={problems.length > 0}
            aria-describedby={`${id}-problems ${id}-help`}
            className={classes('control', readOnly && 'border-line bg-canvas text-muted', className)}
            {...input}
          />
          <ProblemList id={`${id}-problems`} messages={shown} />
          {help && (
            <p id={`${id}-help`} className="mt-1 text-xs text-muted">
              {help}
            </p>
          )}
        </>
      )}
    </Labelled>
  )
}

export function SelectField({ label, layout, ...select }: FieldProps & ComponentProps<'select'>): ReactNode {
  return (
    <Labelled label={label} layout={layout}>
      {(id) => <Select id={id} look="control truncate" className="w-full" {...select} />}
    </Labelled>
  )
}

interface ChoiceProps<T extends string> extends FieldProps {
  options: readonly (readonly [value: T, text: string])[]
  value: T
  onChange: (value: T) => void
}

/** A `SelectField` for a plain list of options. */
export function Choice<T extends string>({ options, onChange, ...field }: ChoiceProps<T>): ReactNode {
  return (
    <SelectField {...field} onChange={(event) => onChange(event.target.value as T)}>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </SelectField>
  )
}

interface CheckFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  onChange: (checked: boolean) => void
}

export function CheckField({ onChange, children, className, title, ...input }: CheckFieldProps): ReactNode {
  return (
    <label title={title} className={classes('flex w-fit cursor-pointer items-center gap-1.5', className)}>
      <input
        type="checkbox"
        onChange={(event) => onChange(event.target.checked)}
        className="size-3.5 shrink-0 accent-accent"
        {...input}
      />
      {children}
    </label>
  )
}
