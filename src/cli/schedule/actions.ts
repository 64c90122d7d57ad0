import type { FiringList, FiringView, ScheduleList, ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { EXIT } from '../failure'
import type { Session } from '../session'
import { endingText, historyText, noteIfNotFiring, schedulesText, scheduleText } from './schedule-text'

const WAIT_SECONDS = 24 * 3600

function present(session: Session, list: ScheduleList, whenEmpty: string): void {
  session.terminal.result(list, () => (list.schedules.length > 0 ? schedulesText(list.schedules) : whenEmpty))
  noteIfNotFiring(session, list.schedules)
}

export async function listSchedules(session: Session): Promise<void> {
  const list = await (await session.api()).get<ScheduleList>('/schedules')
  present(
    session,
    list,
    'No schedules. "toolcrib schedule add" makes one, and "toolcrib app cron" lists those of apps.',
  )
}

export async function listCronJobs(session: Session, app: string | undefined): Promise<void> {
  const list = await (await session.api()).get<ScheduleList>('/cron', { query: { app } })
  present(session, list, "No cron jobs. Each is a file in an app's cron/ folder.")
}

export async function pauseOrResume(session: Session, name: string, verb: 'pause' | 'resume'): Promise<void> {
  const schedule = await (await session.api()).post<ScheduleView>(apiPath`/schedules/${name}/${verb}`)
  session.terminal.result(schedule, () => scheduleText(schedule))
  if (verb === 'resume') noteIfNotFiring(session, [schedule])
}

export async function runNow(session: Session, name: string): Promise<void> {
  const { terminal } = session
  const asked = (await session.api()).post<FiringView>(apiPath`/schedules/${name}/run`, {
    query: { wait: WAIT_SECONDS },
  })
  const firing = await session.showing('Running', asked)
  if (firing.status !== 'completed') session.exitCode = EXIT.failed
  if (!terminal.wantsJson && firing.output) terminal.jobLog(firing.output, 'stdout')
  terminal.result(firing, '')
  terminal.note(endingText(firing))
}

export async function showHistory(session: Session, name: string, limit: number): Promise<void> {
  const api = await session.api()
  const schedule = await api.get<ScheduleView>(apiPath`/schedules/${name}`)
  const list = await api.get<FiringList>(apiPath`/schedules/${schedule.id}/history`, { query: { limit } })
  session.terminal.result(list, () =>
    list.total > 0 ? historyText(list.firings, schedule.time_zone) : 'It has not run yet.',
  )
  noteIfNotFiring(session, [schedule])
}

export async function removeSchedule(session: Session, name: string): Promise<void> {
  const removed = await (await session.api()).json<{ name: string }>('DELETE', apiPath`/schedules/${name}`)
  session.terminal.result(removed, `Removed the schedule ${removed.name}. Its jobs and runs stay.`)
}
