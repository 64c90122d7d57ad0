import { Refusal } from '../../model/refusal'
import { bareUnits } from '../../model/schedules/bare-units'
import type { IfMissed } from '../../model/schedules/firing'
import { nextTime, type Timing, tidyCron, timingProblems } from '../../model/schedules/timing'
import type { Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import { SLUG, SLUG_RULE } from '../../model/workflows/graph'
import type { Schedule } from '../../store/schedules/schedules'
import { isId, newId } from '../../store/schema'
import { findUploads, valueOrRefuse } from '../jobs/uploads'
import { type ScheduleContext, toTimestamp } from './context'
import { findTarget, type TargetReference } from './targets'

export interface NewSchedule extends Timing {
  owner: string
  /** By default that of its target, with a number when that is taken. */
  name?: string
  target: TargetReference
  ifMissed: IfMissed
  inputs: Values
  /** Upload ids, by port. */
  uploads: Record<string, string>
}

/** Refuses with all the problems of its name, its times and its inputs at once. */
export async function addSchedule(context: ScheduleContext, wanted: NewSchedule): Promise<Schedule> {
  const { store } = context
  const { owner, name, inputs } = wanted
  const now = context.clock()
  const target = await findTarget(context, wanted.target, owner)
  const { files, lost } = await findUploads(store, owner, wanted.uploads)
  const problems = [...timingProblems(wanted, now), ...lost]
  if (name !== undefined && (!SLUG.test(name) || isId(name)))
    problems.unshift({ path: 'name', message: `${quote(name)} cannot name a schedule. ${SLUG_RULE}.` })
  const checked = await target.check(inputs, files)
  if (problems.length > lost.length)
    throw Refusal.ofProblems([...problems, ...(checked.ok ? [] : checked.problems)])
  valueOrRefuse(checked, { lost })

  const timing = { cron: tidyCron(wanted.cron), timeZone: wanted.timeZone }
  const schedule: Schedule = {
    ...target.columns,
    id: newId(),
    owner,
    name: name ?? freeName(target.name, await store.schedules.ofOwner(owner)),
    cron: timing.cron,
    time_zone: timing.timeZone,
    if_missed: wanted.ifMissed,
    is_paused: 0,
    next_at: toTimestamp(nextTime(timing, now)),
    created_at: toTimestamp(now),
    fault: null,
    input_files: files,
    given_inputs: inputs,
    input_units: bareUnits(target.inputs, inputs),
  }
  if (await store.schedules.add(schedule)) return schedule
  const message = `A schedule named "${schedule.name}" exists already. Choose another name, or remove that one.`
  throw new Refusal('conflict', message, { problems: [{ path: 'name', message }] })
}

function freeName(wished: string, others: Schedule[]): string {
  const words = wished
    .toLowerCase()
    .slice(0, 90)
    .match(/[a-z0-9]+(_[a-z0-9]+)*/g)
  const stem = words?.join('-') ?? 'schedule'
  const taken = new Set(others.map(({ name }) => name))
  let name = stem
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`
  return name
}
