import { type ComponentProps, type ReactNode, useId } from 'react'
import { classes } from '../ui/classes'
import { ProblemList } from '../widgets/problems'

interface TextFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string
  onChange?: (text: string) => void
  help?: string
  problems?: string[]
}

/** Without `onChange` it can only be read. */
export function TextField({
  label,
  onChange,
  help,
  problems = [],
  className,
  ...input
}: TextFieldProps): ReactNode {
  const id = useId()
  return (
    <div className="min-w-0">
      <label htmlFor={id} className="mb-1 block text-xs font-medium text-muted">
        {label}
      </label>
      <input
        id={id}
        autoComplete="off"
        spellCheck={false}
        readOnly={!onChange}
        onChange={(event) => onChange?.(event.target.value)}
        aria-invalid={problems.length > 0}
        aria-describedby={`${id}-problems ${id}-help`}
        className={classes('control', !onChange && 'border-line bg-canvas text-muted', className)}
        {...input}
      />
      <ProblemList id={`${id}-problems`} messages={problems} />
      {help && (
        <p id={`${id}-help`} className="mt-1 text-xs text-muted">
          {help}
        </p>
      )}
    </div>
  )
}

interface CheckFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  onChange: (checked: boolean) => void
}

export function CheckField({ onChange, children, className, title, ...input }: CheckFieldProps): ReactNode {
  return (
    <label
      title={title}
      className={classes('flex w-fit cursor-pointer items-center gap-1.5 whitespace-nowrap', className)}
    >
      <input
        type="checkbox"
        onChange={(event) => onChange(event.target.checked)}
        className="size-3.5 accent-accent"
        {...input}
      />
      {children}
    </label>
  )
}
