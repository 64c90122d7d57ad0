import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { ScheduleView } from '../../api/schemas/schedules'
import { wallTime } from '../../model/schedules/firing'
import { formatDuration } from '../ui/format'
import { Notice } from '../ui/Notice'
import { ErrorNotice } from '../ui/states'
import { FiringBadge, StateBadge } from './badges'
import { ScheduleActions, useScheduleAction } from './ScheduleActions'

export function ScheduleRows({ schedules }: { schedules: ScheduleView[] }): ReactNode {
  return (
    <ul className="divide-y">
      {schedules.map((schedule) => (
        <ScheduleRow key={schedule.id} schedule={schedule} />
      ))}
    </ul>
  )
}

function ScheduleRow({ schedule }: { schedule: ScheduleView }): ReactNode {
  const {
    id,
    name,
    in_words,
    time_zone,
    next_times: [next],
    last_run: last,
  } = schedule
  const action = useScheduleAction(id)
  const fault = schedule.error ?? last?.error
  return (
    <li className="flex flex-col gap-2 px-4 py-3">
      <div className="flex flex-wrap items-center gap-x-6 gap-y-2">
        <div className="min-w-0 flex-1 basis-56">
          <div className="flex flex-wrap items-center gap-2">
            <Link to="/schedules/$id" params={{ id }} className="link min-w-0 font-medium">
              {name}
            </Link>
            <StateBadge schedule={schedule} />
          </div>
          {in_words && <p className="text-muted">{`${in_words} · ${time_zone}`}</p>}
        </div>
        <div className="flex flex-1 basis-64 flex-col gap-0.5 text-xs text-muted tabular-nums">
          {next && <p>Next {wallTime(next, time_zone)}</p>}
          {last && (
            <p className="flex flex-wrap items-center gap-x-2">
              Last {wallTime(last.started_at, time_zone)}
              <FiringBadge status={last.status} />
              {last.duration_ms !== null && formatDuration(last.duration_ms)}
            </p>
          )}
        </div>
        <div className="flex gap-2">
          <ScheduleActions small schedule={schedule} action={action} />
        </div>
      </div>
      {fault && <Notice tone="warn">{fault}</Notice>}
      {action.error && <ErrorNotice error={action.error} />}
    </li>
  )
}
