import { type ReactNode, useState } from 'react'
import { type Annotation, LONGEST_LABEL } from '../../model/library/annotation'
import { DialogForm } from '../ui/DialogForm'
import { TextField } from '../ui/fields'
import { type Target, useAnnotate } from './api'
import { WorkspaceChoices } from './WorkspaceChoices'

export interface Annotated {
  target: Target
  annotation: Annotation
  /** A tool has workspaces, and no label. */
  isTool?: boolean
}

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
    : 'Search finds both. What has a star, a label or a tag is never pruned.'
  return (
    <DialogForm
      title={title}
      description={description}
      onClose={onClose}
      submitLabel="Save"
      request={annotate}
      onSubmit={() => {
        const typed = tags.split(',').filter((tag) => tag.trim() !== '')
        annotate.mutate({ label, tags: typed }, { onSuccess: onClose })
      }}
    >
      {!isTool && <TextField label="Label" value={label} maxLength={LONGEST_LABEL} onChange={setLabel} />}
      <TextField label="Tags, with commas between them" value={tags} onChange={setTags} />
      {isTool && <WorkspaceChoices toolId={target.id} />}
    </DialogForm>
  )
}
