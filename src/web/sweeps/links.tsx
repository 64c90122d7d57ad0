import { Link, type LinkOptions, linkOptions } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { SweepSummary } from '../../api/schemas/sweeps'
import { useReference } from '../access/use-reference'
import { Badge } from '../ui/Badge'
import { toolTitle } from '../ui/format'

type Target = SweepSummary['target']

export const titleOf = ({ function_name, name }: Target): string =>
  function_name === null ? name : toolTitle(name, function_name)

/** Where one row or trial opens. Null when it never started. */
export function childLink({
  job_id,
  run_id,
}: {
  job_id: string | null
  run_id: string | null
}): LinkOptions | null {
  if (job_id) return linkOptions({ to: '/jobs/$id', params: { id: job_id } })
  return run_id ? linkOptions({ to: '/workflow-runs/$id', params: { id: run_id } }) : null
}

/** Above a study's heading: what it is of. */
export function StudyContext({ target }: { target: Target }): ReactNode {
  const { name, function_name: fn, workflow_id, version } = target
  const reference = useReference(target.package_id ?? workflow_id, name)
  return (
    <>
      <Link to="/sweeps" className="link">
        Sweeps
      </Link>
      <span aria-hidden>/</span>
      {fn !== null ? (
        <Link to="/packages/$pkg/functions/$fn" params={{ pkg: reference, fn }} className="link">
          {name}
        </Link>
      ) : workflow_id ? (
        <Link to="/workflows/$slug/runs/new" params={{ slug: reference }} className="link">
          {name}
        </Link>
      ) : (
        name
      )}
      {version && <Badge>{version}</Badge>}
    </>
  )
}
