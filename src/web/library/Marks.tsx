import type { ReactNode } from 'react'
import type { Annotation } from '../../model/library/annotation'
import { Badge } from '../ui/Badge'

/** A label and tags, or nothing. */
export function Marks({ label, tags }: Pick<Annotation, 'label' | 'tags'>): ReactNode {
  if (label === null && tags.length === 0) return null
  return (
    <span className="flex min-w-0 flex-wrap items-center gap-x-2 gap-y-1">
      {label !== null && <span className="min-w-0 font-medium text-ink">{label}</span>}
      {tags.map((tag) => (
        <Badge key={tag}>
          <span className="max-w-40 truncate">#{tag}</span>
        </Badge>
      ))}
    </span>
  )
}
