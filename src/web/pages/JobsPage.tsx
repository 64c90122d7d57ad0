import { useNavigate, useSearch } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { JOB_STATUSES } from '../../model/job'
import { LINE_KINDS } from '../../model/library/annotation'
import { usePackages } from '../api/packages'
import { useSession } from '../api/session'
import { STATUS_LOOKS } from '../jobs/JobStatusBadge'
import { JobTable } from '../jobs/JobTable'
import { FilterBar, FilterChoice } from '../library/FilterBar'
import { type HistoryFilter, isNarrowed } from '../library/filters'
import { CheckField } from '../ui/fields'
import { Page } from '../ui/Page'
import { useWorkflows } from '../workflows/api'

const KIND_WORDS = { job: 'Jobs', run: 'Workflow runs', sweep: 'Sweeps' }
/** Tells a workflow from a package in the one list of tools. */
const WORKFLOW = 'workflow:'

export function JobsPage(): ReactNode {
  const filter: HistoryFilter = useSearch({ from: '/jobs' })
  const navigate = useNavigate()
  const seesEveryone = useSession()?.is_admin
  const tools = [
    ...(usePackages().data ?? []).map((pkg) => pkg.reference),
    ...(useWorkflows().data ?? []).map((workflow) => WORKFLOW + workflow.reference),
  ]
  const narrow = (change: HistoryFilter): Promise<void> =>
    navigate({ to: '/jobs', search: { ...filter, ...change }, replace: 'q' in change })
  const slugOf = (tool?: string): string | undefined =>
    tool?.startsWith(WORKFLOW) ? tool.slice(WORKFLOW.length) : undefined

  const more = (
    <>
      <FilterChoice
        label="Kind"
        any="Any kind"
        value={filter.kind}
        options={LINE_KINDS}
        wordFor={(kind) => KIND_WORDS[kind]}
        onChange={(kind) => narrow({ kind })}
      />
      <CheckField
        checked={filter.nested !== undefined}
        onChange={(checked) => narrow({ nested: checked ? 'true' : undefined })}
      >
        Show the jobs of runs and sweeps
      </CheckField>
    </>
  )
  return (
    <Page title="History" description="Jobs, workflow runs and sweeps, newest first.">
      <FilterBar
        filter={filter}
        searchLabel="Search the history"
        placeholder="Label, tag, tool, input or error"
        onChange={narrow}
        onClear={() => navigate({ to: '/jobs' })}
        more={more}
      >
        <FilterChoice
          label="Tool"
          any="All tools"
          value={filter.workflow ? WORKFLOW + filter.workflow : filter.package}
          options={tools}
          wordFor={(tool) => (slugOf(tool) ? `${slugOf(tool)} (workflow)` : tool)}
          onChange={(tool) =>
            narrow({ workflow: slugOf(tool), package: slugOf(tool) ? undefined : tool, function: undefined })
          }
        />
        <FilterChoice
          label="Status"
          any="Any status"
          value={filter.status}
          options={JOB_STATUSES}
          wordFor={(status) => STATUS_LOOKS[status].word}
          onChange={(status) => narrow({ status })}
        />
        {seesEveryone && (
          <CheckField
            checked={filter.mine !== undefined}
            onChange={(checked) => narrow({ mine: checked ? 'true' : undefined })}
          >
            Only mine
          </CheckField>
        )}
      </FilterBar>
      <div className="overflow-hidden rounded-lg border bg-surface">
        <JobTable
          filter={filter}
          pageSize={25}
          announces
          emptyHint={isNarrowed(filter) ? 'None matches these filters.' : 'Open a tool and press Run.'}
        />
      </div>
    </Page>
  )
}
