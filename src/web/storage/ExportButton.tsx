import { Download } from 'lucide-react'
import { Popover } from 'radix-ui'
import { lazy, type ReactNode, Suspense } from 'react'
import { Button } from '../ui/Button'
import { Loading } from '../ui/states'
import type { ExportProps } from './ExportChoices'

const ExportChoices = lazy(() => import('./ExportChoices'))

export function ExportButton({ small, ...subject }: ExportProps & { small?: boolean }): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button small={small} icon={Download}>
          Export
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="Export"
          align="end"
          sideOffset={6}
          collisionPadding={12}
          className="z-30 outline-none max-h-(--radix-popover-content-available-height) w-[min(28rem,calc(100vw-1.5rem))] overflow-y-auto rounded-lg border bg-surface p-3 shadow-xl"
        >
          <Suspense fallback={<Loading />}>
            <ExportChoices {...subject} />
          </Suspense>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  )
}
