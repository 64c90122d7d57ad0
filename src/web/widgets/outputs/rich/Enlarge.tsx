import { Maximize2, X } from 'lucide-react'
import { Dialog } from 'radix-ui'
import { type ReactNode, Suspense } from 'react'
import { IconButton } from '../../../ui/Button'
import { scrollsByKeys } from '../../../ui/focus'
import { Loading } from '../../../ui/states'

/** A button that shows its children over the page. They are not drawn until then. */
export function Enlarge({
  label,
  caption,
  children,
}: {
  label: string
  caption?: string
  children: ReactNode
}): ReactNode {
  return (
    <Dialog.Root>
      <Dialog.Trigger asChild>
        <IconButton icon={Maximize2} label={`Enlarge ${label}`} />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-30 bg-shade/50" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-x-2 top-2 z-30 flex max-h-[calc(100dvh-1rem)] flex-col rounded-lg border bg-surface shadow-xl sm:inset-x-8 sm:top-6 sm:max-h-[calc(100dvh-3rem)]"
        >
          <div className="flex items-center justify-between gap-4 border-b py-2 pr-2 pl-4">
            <Dialog.Title className="min-w-0 text-base font-semibold">{label}</Dialog.Title>
            <Dialog.Close asChild>
              <IconButton icon={X} label="Close" />
            </Dialog.Close>
          </div>
          <div ref={scrollsByKeys} className="relative overflow-auto p-4">
            <Suspense fallback={<Loading />}>{children}</Suspense>
            {caption && <p className="mt-2 text-xs text-muted">{caption}</p>}
          </div>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
