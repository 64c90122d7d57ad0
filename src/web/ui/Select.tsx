import { ChevronDown } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { classes } from './classes'

interface SelectProps extends ComponentProps<'select'> {
  /** Replaces the look of a form control. */
  look?: string
}

/** The browser's own list, which is the best one on a phone and by keyboard. */
export function Select({ className, look = 'control', ...rest }: SelectProps): ReactNode {
  return (
    <span className={classes('relative inline-flex', className)}>
      <select className={classes('appearance-none pr-6', look)} {...rest} />
      <ChevronDown
        size={13}
        className="pointer-events-none absolute top-1/2 right-1.5 -translate-y-1/2 text-muted"
      />
    </span>
  )
}
