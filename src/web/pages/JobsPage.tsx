import { useNavigate, useSearch } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { JOB_STATUSES } from '../../model/job'
import { usePackages } from '../api/packages'
import { STATUS_LOOKS } from '../jobs/JobStatusBadge'
import { JobTable } from '../jobs/JobTable'
import { Page } from '../ui/Page'
import { Select } from '../ui/Select'

export function JobsPage(): ReactNode {
  const filter = useSearch({ from: '/jobs' })
  const navigate = useNavigate()
  const names = new Set([
    ...(usePackages().data ?? []).map((pkg) => pkg.name),
    ...(filter.package ? [filter.package] : []),
  ])
  const narrow = (key: keyof typeof filter, value: string): Promise<void> =>
    navigate({ to: '/jobs', search: { ...filter, [key]: value || undefined } })

  const filters = (
    <>
      <Select
        aria-label="Package"
        value={filter.package ?? ''}
        onChange={(event) => narrow('package', event.target.value)}
        className="max-w-48"
      >
        <option value="">All packages</option>
        {[...names].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </Select>
      <Select
        aria-label="Status"
        value={filter.status ?? ''}
        onChange={(event) => narrow('status', event.target.value)}
      >
        <option value="">Any status</option>
        {JOB_STATUSES.map((status) => (
          <option key={status} value={status}>
            {STATUS_LOOKS[status].word}
          </option>
        ))}
      </Select>
    </>
  )
  return (
    <Page title="Jobs" description="Every run of every function, newest first." actions={filters}>
      <div className="overflow-hidden rounded-lg border bg-surface">
        <JobTable
          key={`${filter.package} ${filter.status}`}
          filter={{ package: filter.package, status: filter.status }}
          pageSize={25}
          emptyHint={
            filter.package || filter.status ? 'None matches these filters.' : 'Open a tool and press Run.'
          }
        />
      </div>
    </Page>
  )
}
