import type { FiringView, ScheduleView } from '../../api/schemas/schedules'
import { wallTime } from '../../model/schedules/firing'
import { NO_SERVER } from '../app/app-text'
import { duration, factTable, indent, paragraphs, table } from '../layout'
import type { Session } from '../session'

export function noteIfNotFiring({ terminal }: Session, schedules: ScheduleView[]): void {
  if (schedules.some(({ is_firing }) => !is_firing))
    terminal.note(`${NO_SERVER}, and only a server fires schedules. Start one with "toolcrib serve".`)
}

function targetText({ package: pkg, function: fn, workflow, pinned_version }: ScheduleView): string {
  const version = pinned_version ? `@${pinned_version}` : ''
  return workflow ? `workflow ${workflow}${version}` : `${pkg}${version}/${fn}`
}

const whenText = ({ in_words, time_zone }: ScheduleView): string =>
  in_words ? `${in_words} (${time_zone})` : ''

export function scheduleText(schedule: ScheduleView): string {
  const { name, kind, pinned_version, next_times, time_zone, is_paused, error } = schedule
  return factTable({
    Schedule: is_paused ? `${name} (paused)` : name,
    Runs: kind !== 'app' && `${targetText(schedule)}${pinned_version ? '' : ', the newest version'}`,
    When: whenText(schedule),
    Next: next_times
      .slice(0, 3)
      .map((time) => wallTime(time, time_zone))
      .join('; '),
    Error: error,
  })
}

export function schedulesText(schedules: ScheduleView[]): string {
  const ofApps = schedules[0]?.kind === 'app'
  const rows = schedules.map((schedule) => {
    const {
      name,
      state,
      is_paused,
      next_times: [next],
      last_run: last,
      time_zone,
    } = schedule
    return [
      name,
      ...(ofApps ? [] : [targetText(schedule)]),
      whenText(schedule),
      is_paused && state === 'disabled' ? 'paused' : state,
      next ? wallTime(next, time_zone) : '',
      last ? `${wallTime(last.started_at, time_zone)} ${last.status}` : '',
    ]
  })
  const faults = schedules.flatMap(({ name, error, last_run }) => {
    const fault = error ?? last_run?.error
    return fault ? [indent(`${name}: ${fault}`, 0)] : []
  })
  return paragraphs(
    table([['NAME', ...(ofApps ? [] : ['RUNS']), 'WHEN', 'STATE', 'NEXT', 'LAST'], ...rows]),
    faults.join('\n'),
  )
}

function recordText({ job_id, run_id, exit_code }: FiringView): string {
  if (job_id) return `job ${job_id}`
  if (run_id) return `run ${run_id}`
  return exit_code === null ? '' : `exit code ${exit_code}`
}

export function historyText(firings: FiringView[], timeZone: string): string {
  const rows = firings.map((firing) => [
    wallTime(firing.due_at ?? firing.started_at, timeZone),
    firing.triggered_by.replace('_', '-'),
    firing.status,
    firing.duration_ms === null ? '' : duration(firing.duration_ms),
    recordText(firing),
    firing.error ?? '',
  ])
  return table([[`TIME (${timeZone})`, 'BY', 'STATUS', 'TOOK', 'RECORD', ''], ...rows])
}

export function endingText(firing: FiringView): string {
  const { status, duration_ms, error, job_id, run_id } = firing
  const took = duration_ms === null ? '' : ` after ${duration(duration_ms)}`
  const shower = (job_id && `toolcrib show ${job_id}`) || (run_id && `toolcrib workflow show ${run_id}`)
  const lines = [
    `${status.replace(/^./, (first) => first.toUpperCase())}${took}. ${error ?? ''}`.trimEnd(),
    shower && `To see the result: ${shower}`,
  ]
  return indent(lines.filter(Boolean).join('\n'), 0)
}
