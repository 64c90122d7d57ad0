import { Link } from '@tanstack/react-router'
import { Play, SquarePen, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import type { WorkflowView } from '../../../api/schemas/workflows'
import { AccessBadge } from '../../access/visibility'
import { Badge } from '../../ui/Badge'
import { Pager, pageOf, usePaging } from '../../ui/Pager'

const ACTION =
  'flex items-center gap-1.5 rounded-md bg-accent/10 px-2.5 py-1 font-medium text-accent hover:bg-accent/20'

interface WorkflowCardsProps {
  workflows: WorkflowView[]
  pageSize: number
  /** The level of each card's heading. */
  heading?: 'h2' | 'h3'
  /** More to do with each, at the far end of its links. */
  extra?: (workflow: WorkflowView) => ReactNode
}

export function WorkflowCards({
  workflows,
  pageSize,
  heading: Heading = 'h2',
  extra,
}: WorkflowCardsProps): ReactNode {
  const paging = usePaging(workflows.length, pageSize)
  return (
    <>
      <ul className="grid grid-cols-[repeat(auto-fill,minmax(17rem,1fr))] gap-4">
        {pageOf(workflows, paging).map(([workflow]) => {
          const { id, reference: slug, name, description, latest_version, can_manage } = workflow
          return (
            <li key={id} className="flex flex-col gap-2 rounded-lg border bg-surface p-4">
              <Heading className="flex flex-wrap items-center gap-2">
                <Workflow size={16} className="shrink-0 text-muted" />
                <Link
                  to={can_manage ? '/workflows/$slug/edit' : '/workflows/$slug/runs/new'}
                  params={{ slug }}
                  className="min-w-0 text-base font-semibold hover:underline"
                >
                  {name}
                </Link>
                <Badge>{latest_version === null ? 'Not saved' : `Version ${latest_version}`}</Badge>
                <AccessBadge of={workflow} />
              </Heading>
              <p className="line-clamp-3 text-muted">{description}</p>
              <div className="mt-auto flex flex-wrap items-center gap-1.5 pt-1">
                {latest_version !== null && (
                  <Link
                    to="/workflows/$slug/runs/new"
                    params={{ slug }}
                    aria-label={`Run ${name}`}
                    className={ACTION}
                  >
                    <Play size={13} /> Run
                  </Link>
                )}
                {can_manage && (
                  <Link
                    to="/workflows/$slug/edit"
                    params={{ slug }}
                    aria-label={`Edit ${name}`}
                    className={`${ACTION} mr-auto`}
                  >
                    <SquarePen size={13} /> Edit
                  </Link>
                )}
                {can_manage && extra?.(workflow)}
              </div>
            </li>
          )
        })}
      </ul>
      <Pager paging={paging} noun="workflows" />
    </>
  )
}
