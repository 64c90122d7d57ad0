import { useQuery } from '@tanstack/react-query'
import { Link, useNavigate } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { JobList, JobView } from '../../api/schemas/jobs'
import type { RunSummary, RunView } from '../../api/schemas/workflows'
import { readableValue } from '../../model/units/display'
import type { Values } from '../../model/values/value'
import { api } from '../api/client'
import { Button } from '../ui/Button'
import { Panel } from '../ui/Panel'
import { Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'

const OFFERED = 20

type Candidate = Pick<JobView | RunSummary, 'id' | 'version' | 'status' | 'created_at' | 'completed_at'> & {
  given_inputs?: Values | null
}

async function recentLike(record: JobView | RunView): Promise<Candidate[]> {
  if ('job_id' in record) {
    const query = { package: record.package_id, function: record.function_name, limit: OFFERED }
    return (await api.get<JobList>('/jobs', { query })).jobs
  }
  const query = { workflow: record.workflow_id ?? undefined, limit: OFFERED }
  return (await api.get<{ runs: RunSummary[] }>('/workflow-runs', { query })).runs
}

/** Offers the latest jobs of the same function, or runs of the same workflow, and takes any id. */
export function ChooseOther({ record }: { record: JobView | RunView }): ReactNode {
  const a = record.id
  const navigate = useNavigate()
  const [typed, setTyped] = useState('')
  const recent = useQuery({ queryKey: ['jobs', 'like', a], queryFn: () => recentLike(record) })
  return (
    <Panel title="Compare it with">
      <form
        className="flex gap-2 p-4"
        onSubmit={(event) => {
          event.preventDefault()
          navigate({ to: '/compare', search: { a, b: typed.trim().split('/').at(-1) } })
        }}
      >
        <input
          className="control min-w-0 flex-1"
          aria-label="The id or link of a job or run"
          placeholder="The id or link of any job or run"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" disabled={!typed.trim()}>
          Compare
        </Button>
      </form>
      <Loaded query={recent}>
        {(found) => (
          <ul>
            {found
              .filter(({ id, completed_at }) => id !== a && completed_at)
              .map(({ id, version, status, created_at, given_inputs }) => (
                <li key={id} className="border-t">
                  <Link to="/compare" search={{ a, b: id }} className="block px-4 py-2 hover:bg-sunken">
                    <Timestamp at={created_at} /> · {version === null ? 'a file' : `version ${version}`} ·{' '}
                    {status}
                    <span className="block truncate text-xs text-muted">
                      {given_inputs && readableValue(given_inputs, undefined).slice(1, -1)}
                    </span>
                  </Link>
                </li>
              ))}
          </ul>
        )}
      </Loaded>
    </Panel>
  )
}
