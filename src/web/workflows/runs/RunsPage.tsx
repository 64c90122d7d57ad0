import { useNavigate, useSearch } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { STATUS_LOOKS } from '../../jobs/JobStatusBadge'
import { Page } from '../../ui/Page'
import { Select } from '../../ui/Select'
import { useWorkflows } from '../api'
import { RUN_STATUSES } from '../run-statuses'
import { RunTable } from './RunTable'

export function RunsPage(): ReactNode {
  const { workflow, status } = useSearch({ from: '/workflow-runs' })
  const navigate = useNavigate()
  const names = new Map(useWorkflows().data?.map(({ reference, name }) => [reference, name]))
  if (workflow && !names.has(workflow)) names.set(workflow, workflow)
  const narrow = (key: 'workflow' | 'status', value: string): Promise<void> =>
    navigate({ to: '/workflow-runs', search: { workflow, status, [key]: value || undefined } })

  const filters = (
    <>
      <Select
        aria-label="Workflow"
        value={workflow ?? ''}
        onChange={({ target }) => narrow('workflow', target.value)}
        className="max-w-48"
      >
        <option value="">All workflows</option>
        {[...names].map(([slug, name]) => (
          <option key={slug} value={slug}>
            {name}
          </option>
        ))}
      </Select>
      <Select
        aria-label="Status"
        value={status ?? ''}
        onChange={({ target }) => narrow('status', target.value)}
      >
        <option value="">Any status</option>
        {RUN_STATUSES.map((one) => (
          <option key={one} value={one}>
            {STATUS_LOOKS[one].word}
          </option>
        ))}
      </Select>
    </>
  )
  return (
    <Page title="Workflow runs" description="Every run of every workflow, newest first." actions={filters}>
      <div className="overflow-hidden rounded-lg border bg-surface">
        <RunTable
          filter={{ workflow, status }}
          pageSize={25}
          emptyHint={workflow || status ? 'None matches these filters.' : 'Open a workflow and press Run.'}
        />
      </div>
    </Page>
  )
}
