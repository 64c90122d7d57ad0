import { Play } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { Button } from '../ui/Button'
import { Kbd } from '../ui/Kbd'

/** Submits the form that it stands in. */
export function RunButton(props: Pick<ComponentProps<typeof Button>, 'disabled' | 'busy'>): ReactNode {
  return (
    <div className="flex items-center gap-3">
      <Button
        type="submit"
        variant="primary"
        icon={Play}
        {...props}
        aria-keyshortcuts="Control+Enter"
        className="px-6 max-sm:flex-1"
      >
        Run
      </Button>
      <span aria-hidden className="max-sm:hidden">
        <Kbd>Ctrl + Enter</Kbd>
      </span>
    </div>
  )
}
