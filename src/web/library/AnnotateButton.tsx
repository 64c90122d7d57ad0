import { Tag } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useState } from 'react'
import { IconButton } from '../ui/Button'
import type { Annotated } from './AnnotationDialog'

const AnnotationDialog = lazy(() => import('./AnnotationDialog'))

export function AnnotateButton(props: Annotated): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const title = props.isTool ? 'Tags and workspaces' : 'Label and tags'
  return (
    <>
      <IconButton icon={Tag} label={title} aria-haspopup="dialog" onClick={() => setOpen(true)} />
      <Suspense>
        {isOpen && <AnnotationDialog {...props} title={title} onClose={() => setOpen(false)} />}
      </Suspense>
    </>
  )
}
