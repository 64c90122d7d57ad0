import type { ComponentProps, ReactNode } from 'react'
import { Button } from './Button'
import { Dialog } from './Dialog'
import { ErrorNotice } from './states'

interface DialogFormProps extends ComponentProps<typeof Dialog> {
  submitLabel: string
  onSubmit: () => void
  /** The request that submitting starts, if there is one. */
  request?: { isPending: boolean; error: Error | null }
}

/** A dialog of fields with one button, which Enter presses too. */
export function DialogForm({
  submitLabel,
  onSubmit,
  request,
  children,
  ...dialog
}: DialogFormProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <form
        className="flex flex-col gap-3"
        onSubmit={(event) => {
          event.preventDefault()
          onSubmit()
        }}
      >
        {children}
        {request?.error && <ErrorNotice error={request.error} />}
        <Button type="submit" variant="primary" busy={request?.isPending} className="self-end">
          {submitLabel}
        </Button>
      </form>
    </Dialog>
  )
}
