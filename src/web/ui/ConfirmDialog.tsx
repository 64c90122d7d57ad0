import type { UseMutationResult } from '@tanstack/react-query'
import { AlertDialog } from 'radix-ui'
import type { ReactNode } from 'react'
import { Button } from './Button'
import { focusPage, isFocusLost } from './focus'
import { ErrorNotice } from './states'

interface ConfirmDialogProps {
  trigger: ReactNode
  title: string
  confirmLabel: string
  action: UseMutationResult<unknown, Error, void>
  children: ReactNode
}

/** Asks before something that cannot be undone, and stays open to show why it failed. */
export function ConfirmDialog({
  trigger,
  title,
  confirmLabel,
  action,
  children,
}: ConfirmDialogProps): ReactNode {
  return (
    <AlertDialog.Root onOpenChange={action.reset}>
      <AlertDialog.Trigger asChild>{trigger}</AlertDialog.Trigger>
      <AlertDialog.Portal>
        <AlertDialog.Overlay className="fixed inset-0 z-30 bg-shade/50" />
        <AlertDialog.Content
          // Radix gives the focus to the trigger, which may have gone with what it removed.
          onCloseAutoFocus={() => queueMicrotask(() => isFocusLost() && focusPage())}
          className="fixed inset-x-4 top-1/4 z-30 mx-auto flex max-w-md flex-col gap-3 rounded-lg border bg-surface p-5 shadow-xl"
        >
          <AlertDialog.Title className="text-base font-semibold">{title}</AlertDialog.Title>
          <AlertDialog.Description className="text-muted">{children}</AlertDialog.Description>
          {action.error && <ErrorNotice error={action.error} />}
          <div className="mt-2 flex justify-end gap-2">
            <AlertDialog.Cancel asChild>
              <Button>Cancel</Button>
            </AlertDialog.Cancel>
            <Button variant="danger" busy={action.isPending} onClick={() => action.mutate()}>
              {confirmLabel}
            </Button>
          </div>
        </AlertDialog.Content>
      </AlertDialog.Portal>
    </AlertDialog.Root>
  )
}
