import { useQuery } from '@tanstack/react-query'
import { Link, useNavigate } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { JobList, JobView } from '../../api/schemas/jobs'
import type { RunSummary, RunView } from '../../api/schemas/workflows'
import { api } from '../api/client'
import { useFunctionVersion } from '../api/packages'
import { Summary } from '../jobs/Summary'
import { Button } from '../ui/Button'
import { Panel } from '../ui/Panel'
import { Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'

const OFFERED = 20

type ListedJob = JobList['jobs'][number]
type Candidate = ListedJob | RunSummary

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
              .map((other) => (
                <Offer key={other.id} a={a} other={other} />
              ))}
          </ul>
        )}
      </Loaded>
    </Panel>
  )
}

function Offer({ a, other }: { a: string; other: Candidate }): ReactNode {
  const { id, version, status, created_at } = other
  return (
    <li className="border-t">
      <Link to="/compare" search={{ a, b: id }} className="block px-4 py-2 -outline-offset-2 hover:bg-sunken">
        <Timestamp at={created_at} /> · {version === null ? 'a file' : `version ${version}`} · {status}
        {'function_id' in other && <GivenInputs job={other} />}
      </Link>
    </li>
  )
}

function GivenInputs({ job }: { job: ListedJob }): ReactNode {
  const ports = useFunctionVersion(job.function_id).data?.ports
  return (
    <div className="text-xs">
      <Summary values={job.given_inputs} ports={ports?.inputs} />
    </div>
  )
}
