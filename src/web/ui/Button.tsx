import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { classes } from './classes'

const VARIANTS = {
  primary: 'bg-accent text-on-accent hover:bg-accent/90',
  plain: 'border border-edge bg-surface hover:bg-sunken',
  quiet: 'text-muted hover:bg-sunken hover:text-ink',
  danger: 'border border-bad/50 bg-surface text-bad hover:bg-bad/10',
}

interface Look {
  variant?: keyof typeof VARIANTS
  small?: boolean
}

/** Also for a link that should look like a button. */
export function buttonClass({ variant = 'plain', small }: Look = {}): string {
  return classes(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap disabled:opacity-50 aria-disabled:opacity-50',
    small ? 'h-7 px-2 text-xs' : 'h-9 px-3.5',
    VARIANTS[variant],
  )
}

interface ButtonProps extends ComponentProps<'button'>, Look {
  icon?: LucideIcon
  busy?: boolean
}

export function Button({
  variant,
  small,
  icon,
  busy,
  onClick,
  className,
  children,
  ...rest
}: ButtonProps): ReactNode {
  const Icon = busy ? LoaderCircle : icon
  return (
    <button
      type="button"
      // Not `disabled`, which would drop the focus. Refusing the click also stops Enter from submitting its form.
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      className={classes(buttonClass({ variant, small }), className)}
      {...rest}
    >
      {Icon && <Icon size={small ? 13 : 15} className={classes(busy && 'motion-safe:animate-spin')} />}
      {children}
    </button>
  )
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon
  label: string
}

export function IconButton({ icon: Icon, label, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={classes(
        'inline-grid size-7 shrink-0 place-items-center rounded-md disabled:opacity-40',
        VARIANTS.quiet,
        className,
      )}
      {...rest}
    >
      <Icon size={15} />
    </button>
  )
}
