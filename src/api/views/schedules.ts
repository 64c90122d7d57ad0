import type { Engine } from '../../engine/engine'
import { describeCron, nextTimes } from '../../model/schedules/timing'
import type { Firing } from '../../store/schedules/firings'
import type { Schedule } from '../../store/schedules/schedules'
import type { FiringView, ScheduleList, ScheduleView } from '../schemas/schedules'

const SHOWN_TIMES = 5

export function firingView({ schedule_id: _schedule, worker: _worker, ...firing }: Firing): FiringView {
  return firing
}

function timesOf({ cron, time_zone: timeZone, next_at, fault }: Schedule): string[] {
  if (cron === null || next_at === null || fault !== null) return []
  const later = nextTimes({ cron, timeZone }, Date.parse(next_at), SHOWN_TIMES - 1)
  return [next_at, ...later.map((time) => new Date(time).toISOString())]
}

export async function scheduleView(
  { store, schedules, access }: Engine,
  schedule: Schedule,
  viewer: string,
): Promise<ScheduleView> {
  const { id, kind, cron, package_id, workflow_id, version_id, fault } = schedule
  const record = package_id ? await store.packages.byId(package_id) : undefined
  const workflow = workflow_id ? await store.workflows.byId(workflow_id) : undefined
  const pinned = version_id && (await (workflow ? store.workflowVersions : store.versions).get(version_id))
  const last = await store.firings.lastRun(id)
  const resting = schedule.is_paused || fault ? 'disabled' : 'idle'
  const files = Object.entries(schedule.input_files)
  // As the viewer would name it in a command.
  const name = schedule.owner === viewer ? schedule.name : `${schedule.owner}/${schedule.name}`
  return {
    id,
    name: kind === 'app' ? `${record?.name}:${schedule.name}` : name,
    kind,
    package: record ? (kind === 'app' ? record.name : access.referenceOf(record.owner, record.name)) : null,
    function: schedule.function_name,
    workflow: workflow ? access.referenceOf(workflow.owner, workflow.slug) : null,
    pinned_version: pinned ? String(pinned.version) : version_id,
    cron,
    in_words: cron && describeCron(cron),
    time_zone: schedule.time_zone,
    if_missed: schedule.if_missed,
    state: last?.status === 'running' ? 'running' : resting,
    is_paused: schedule.is_paused === 1,
    error: fault,
    next_times: timesOf(schedule),
    last_run: last ? { ...firingView(last), output: null } : null,
    inputs: schedule.given_inputs,
    input_files: Object.fromEntries(
      files.map(([port, { filename, uploadId }]) => [port, { filename, upload_id: uploadId }]),
    ),
    created_at: schedule.created_at,
    is_firing:
      schedules.scheduler.isFiring || (await store.peers.members()).some(({ role }) => role === 'server'),
  }
}

export async function scheduleList(
  engine: Engine,
  schedules: Schedule[],
  viewer: string,
): Promise<ScheduleList> {
  return { schedules: await Promise.all(schedules.map((schedule) => scheduleView(engine, schedule, viewer))) }
}
