import { Link } from '@tanstack/react-router'
import { History as HistoryIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FiringView, ScheduleView } from '../../api/schemas/schedules'
import { wallTime } from '../../model/schedules/firing'
import { CodeBlock } from '../ui/CodeBlock'
import { formatDuration } from '../ui/format'
import { Pager, useServerPaging } from '../ui/Pager'
import { Empty, Loaded } from '../ui/states'
import { useHistory } from './api'
import { FiringBadge } from './badges'

const PAGE_SIZE = 10
const TRIGGER_WORDS = { schedule: null, catch_up: 'caught up', hand: 'by hand' }

export function History({ schedule }: { schedule: ScheduleView }): ReactNode {
  const page = useServerPaging(PAGE_SIZE)
  return (
    <Loaded query={useHistory(schedule.id, PAGE_SIZE, page.start)}>
      {({ firings, total }) => (
        <>
          {total === 0 && <Empty icon={HistoryIcon} title="It has not run yet" />}
          <ul className="divide-y">
            {firings.map((firing) => (
              <FiringRow key={firing.id} firing={firing} timeZone={schedule.time_zone} />
            ))}
          </ul>
          <div className="border-t px-4 py-1.5 empty:hidden">
            <Pager paging={{ ...page, total }} noun="runs" />
          </div>
        </>
      )}
    </Loaded>
  )
}

function FiringRow({ firing, timeZone }: { firing: FiringView; timeZone: string }): ReactNode {
  const { status, due_at, started_at, version, duration_ms, exit_code, job_id, run_id, error, output } =
    firing
  const facts = [
    TRIGGER_WORDS[firing.triggered_by],
    version && `version ${version}`,
    duration_ms !== null && formatDuration(duration_ms),
    exit_code !== null && `exit code ${exit_code}`,
  ]
  return (
    <li className="flex flex-col gap-1.5 px-4 py-2.5">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <FiringBadge status={status} />
        <span className="tabular-nums">{wallTime(due_at ?? started_at, timeZone)}</span>
        <span className="grow text-xs text-muted">{facts.filter(Boolean).join(' · ')}</span>
        {job_id && (
          <Link to="/jobs/$id" params={{ id: job_id }} className="link">
            Job
          </Link>
        )}
        {run_id && (
          <Link to="/workflow-runs/$id" params={{ id: run_id }} className="link">
            Run
          </Link>
        )}
      </div>
      {error && <p className="text-xs whitespace-pre-line text-muted">{error}</p>}
      {output && (
        <details>
          <summary className="mb-1 w-fit cursor-pointer text-xs text-muted">Output</summary>
          <CodeBlock name="the output">{output}</CodeBlock>
        </details>
      )}
    </li>
  )
}
