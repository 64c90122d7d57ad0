import { X } from 'lucide-react'
import { Dialog as Radix } from 'radix-ui'
import type { ReactNode } from 'react'
import { IconButton } from './Button'
import { useReturnFocus } from './focus'

interface DialogProps {
  title: string
  description: string
  onClose: () => void
  children: ReactNode
}

/** Open for as long as it is drawn. The focus then goes back to where it was. */
export function Dialog({ title, description, onClose, children }: DialogProps): ReactNode {
  const returnFocus = useReturnFocus()
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-30 bg-shade/50" />
        <Radix.Content
          onCloseAutoFocus={returnFocus}
          className="fixed inset-x-4 top-[10dvh] z-30 mx-auto flex max-h-[80dvh] max-w-lg flex-col gap-4 overflow-y-auto rounded-lg border bg-surface p-5 shadow-xl outline-none"
        >
          <div className="pr-8">
            <Radix.Title className="text-base font-semibold">{title}</Radix.Title>
            <Radix.Description className="mt-0.5 text-muted">{description}</Radix.Description>
          </div>
          {children}
          <IconButton icon={X} label="Close" onClick={onClose} className="absolute top-4 right-4" />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  )
}
