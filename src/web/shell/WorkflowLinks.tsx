import { Link } from '@tanstack/react-router'
import { Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import type { WorkflowView } from '../../api/schemas/workflows'
import { NAV_LINK, Section } from './PackageTree'

/** Like a tool's, a workflow's link leads to its form. One that cannot run yet opens in the editor. */
export function WorkflowLinks({
  workflows,
  onNavigate,
}: {
  workflows: WorkflowView[]
  onNavigate: () => void
}): ReactNode {
  if (workflows.length === 0) return null
  return (
    <Section title="Workflows">
      <ul>
        {workflows.map(({ id, slug, name, latest_version }) => (
          <li key={id}>
            <Link
              to={latest_version === null ? '/workflows/$slug/edit' : '/workflows/$slug/runs/new'}
              params={{ slug }}
              onClick={onNavigate}
              data-function
              className={NAV_LINK}
            >
              <Workflow size={15} className="shrink-0 text-muted" />
              <span className="truncate">{name}</span>
            </Link>
          </li>
        ))}
      </ul>
    </Section>
  )
}
