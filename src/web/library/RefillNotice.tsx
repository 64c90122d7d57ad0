import type { ReactNode } from 'react'
import { Button } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Timestamp } from '../ui/Timestamp'

/** A form never holds numbers from an earlier visit without saying so. */
export function RefillNotice({ at, onReset }: { at: string; onReset: () => void }): ReactNode {
  const reset = (
    <Button small onClick={onReset}>
      Start afresh
    </Button>
  )
  return (
    <Notice tone="accent" action={reset}>
      The form is filled in from your last run, of <Timestamp at={at} />.
    </Notice>
  )
}
