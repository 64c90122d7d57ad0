import { type ReactNode, useState } from 'react'
import { type Annotation, LONGEST_LABEL } from '../../model/library/annotation'
import { Button } from '../ui/Button'
import { ErrorNotice } from '../ui/states'
import { Dialog } from '../workflows/Dialog'
import { type Target, useAnnotate } from './api'
import { WorkspaceChoices } from './WorkspaceChoices'

export interface Annotated {
  target: Target
  annotation: Annotation
  /** A tool has workspaces, and no label. */
  isTool?: boolean
}

const FIELD = 'flex flex-col gap-1 font-medium *:font-normal'

export default function AnnotationDialog({
  target,
  annotation,
  isTool,
  title,
  onClose,
}: Annotated & { title: string; onClose: () => void }): ReactNode {
  const [label, setLabel] = useState(annotation.label ?? '')
  const [tags, setTags] = useState(annotation.tags.join(', '))
  const annotate = useAnnotate(target)
  const description = isTool
    ? 'The sidebar can group tools by either.'
    : 'Search finds both. What has a star or a label is never pruned.'
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      <form
        className="flex flex-col gap-4"
        onSubmit={(event) => {
          event.preventDefault()
          const typed = tags.split(',').filter((tag) => tag.trim() !== '')
          annotate.mutate({ label, tags: typed }, { onSuccess: onClose })
        }}
      >
        {!isTool && (
          <label className={FIELD}>
            Label
            <input
              value={label}
              maxLength={LONGEST_LABEL}
              onChange={(event) => setLabel(event.target.value)}
              className="control"
            />
          </label>
        )}
        <label className={FIELD}>
          Tags, with commas between them
          <input value={tags} onChange={(event) => setTags(event.target.value)} className="control" />
        </label>
        {isTool && <WorkspaceChoices toolId={target.id} />}
        {annotate.error && <ErrorNotice error={annotate.error} />}
        <Button type="submit" variant="primary" busy={annotate.isPending} className="self-end">
          Save
        </Button>
      </form>
    </Dialog>
  )
}
