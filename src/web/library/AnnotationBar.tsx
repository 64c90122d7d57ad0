import type { ReactNode } from 'react'
import { type Annotation, NO_ANNOTATION } from '../../model/library/annotation'
import { AnnotateButton } from './AnnotateButton'
import { useAnnotation, useLibrary } from './api'
import { Marks } from './Marks'
import { StarButton } from './StarButton'

/** For the heading of a job, a workflow run or a sweep: its star, label and tags, and the way to change them. */
export function AnnotationBar({ id }: { id: string }): ReactNode {
  const { data } = useAnnotation(id)
  return data && <Bar id={id} annotation={data} />
}

/** The same for a package or a workflow. */
export function ToolAnnotationBar({ id }: { id: string }): ReactNode {
  const tools = useLibrary().data?.tools
  return (
    tools && <Bar id={id} annotation={{ ...NO_ANNOTATION, ...tools.find((tool) => tool.id === id) }} isTool />
  )
}

function Bar({
  id,
  annotation,
  isTool,
}: {
  id: string
  annotation: Annotation
  isTool?: boolean
}): ReactNode {
  return (
    <>
      <span className="-my-1 flex">
        <StarButton target={{ id }} starred={annotation.starred} label={isTool ? 'Favourite' : 'Star'} />
        <AnnotateButton target={{ id }} annotation={annotation} isTool={isTool} />
      </span>
      <Marks {...annotation} />
    </>
  )
}
