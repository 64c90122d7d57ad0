import { Star } from 'lucide-react'
import type { ReactNode } from 'react'
import { IconButton } from '../ui/Button'
import { classes } from '../ui/classes'
import { type Target, useAnnotate } from './api'

interface StarButtonProps {
  target: Target
  starred: boolean
  label?: string
}

export function StarButton({ target, starred, label = 'Star' }: StarButtonProps): ReactNode {
  const annotate = useAnnotate(target)
  const shown = annotate.isPending ? annotate.variables.starred === true : starred
  return (
    <>
      <IconButton
        icon={Star}
        label={label}
        aria-pressed={shown}
        onClick={() => annotate.mutate({ starred: !shown })}
        className={classes(shown && '*:fill-warn *:text-warn')}
      />
      {annotate.error && (
        <span role="alert" title={annotate.error.message} className="text-xs text-bad">
          Not saved<span className="sr-only">: {annotate.error.message}</span>
        </span>
      )}
    </>
  )
}
