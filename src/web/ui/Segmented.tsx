import type { LucideIcon } from 'lucide-react'
import { type AriaAttributes, type ReactNode, useId } from 'react'
import { classes } from './classes'

interface SegmentedProps<T> extends AriaAttributes {
  /** An option with an icon shows only that. */
  options: { value: T; label: string; icon?: LucideIcon }[]
  value: T
  onChange: (value: T) => void
}

export function Segmented<T>({ options, value, onChange, ...aria }: SegmentedProps<T>): ReactNode {
  const name = useId()
  return (
    <div role="radiogroup" className="inline-flex w-fit gap-0.5 rounded-md bg-sunken p-0.5" {...aria}>
      {options.map(({ icon: Icon, ...option }) => (
        <label
          key={option.label}
          title={Icon && option.label}
          className={classes(
            'relative grid place-items-center rounded text-muted outline-accent hover:text-ink has-checked:bg-surface has-checked:text-ink has-checked:ring has-checked:ring-edge has-focus-visible:outline-2',
            Icon ? 'size-7' : 'h-8 px-3.5',
          )}
        >
          <input
            type="radio"
            name={name}
            aria-label={option.label}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
            className="absolute inset-0 size-full cursor-pointer opacity-0"
          />
          {Icon ? <Icon size={14} /> : option.label}
        </label>
      ))}
    </div>
  )
}
