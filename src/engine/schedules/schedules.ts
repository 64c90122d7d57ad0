import { mayControl, splitOwner } from '../../model/access'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { nextTime } from '../../model/schedules/timing'
import { didYouMean } from '../../model/suggest'
import { excerpt, quote } from '../../model/wording'
import { waitAtMost } from '../../runtimes/wait-at-most'
import type { Firing } from '../../store/schedules/firings'
import type { Schedule } from '../../store/schedules/schedules'
import { isId } from '../../store/schema'
import type { Who } from '../access/access'
import { checkControls } from '../access/apps'
import { type ScheduleContext, toTimestamp } from './context'
import { addSchedule, type NewSchedule } from './new-schedule'
import { Scheduler } from './scheduler'

const LISTING_MS = 3000
const LONGEST_WAIT_SECONDS = 24 * 3600

/** Makes, finds and changes schedules: those of functions and workflows, and apps' cron jobs. */
export class Schedules {
  readonly scheduler: Scheduler

  constructor(private readonly context: ScheduleContext) {
    this.scheduler = new Scheduler(context)
    const nothing = async (): Promise<void> => {}
    // The rows go with their package, by their foreign key.
    context.watchers.add({
      deployed: nothing,
      changed: nothing,
      removed: ({ id }) => this.scheduler.firings.stop(id),
    })
  }

  add(wanted: NewSchedule): Promise<Schedule> {
    return addSchedule(this.context, wanted)
  }

  /** Those of functions and workflows. Everyone's when `owner` is undefined. */
  async list(owner: string | undefined): Promise<Schedule[]> {
    await this.scheduler.firings.noteEnds()
    return this.context.store.schedules.ofOwner(owner)
  }

  /** Those of one app, or of all that `who` controls. */
  async cronJobs(who: Who, name?: string): Promise<Schedule[]> {
    const { apps, store, registry, access } = this.context
    const caller = await access.callerOf(who)
    await registry.opened()
    if (name !== undefined) await checkControls(this.context, name, caller)
    const all = name === undefined ? await apps.list() : [await apps.find(name)]
    const found = all.filter(({ wish }) => mayControl(caller, wish.record))
    const read = Promise.all(found.map((app) => this.scheduler.cronFiles.ensureRead(app)))
    // One app's long install must not hold up a server's list of all.
    await (name === undefined && apps.isHost ? waitAtMost(LISTING_MS, read) : read)
    await this.scheduler.firings.noteEnds()
    return (await Promise.all(found.map(({ wish }) => store.schedules.ofApps(wish.record.id)))).flat()
  }

  /** `reference` is a name, an id, or `app:job`. An administrator finds anyone's as `user/name`. */
  async find(reference: string, owner: string): Promise<Schedule> {
    const [, app, job] = /^([^:]*):(.*)$/s.exec(reference) ?? []
    if (isId(reference)) await this.scheduler.firings.noteEnds()
    const byId = isId(reference) && (await this.context.store.schedules.get(reference))
    const caller = await this.context.access.callerOf(owner)
    if (byId && (await this.isFor(caller, byId))) return byId
    const named = caller.isAdmin ? splitOwner(reference) : { name: reference }
    const known = app === undefined ? await this.list(named.owner ?? owner) : await this.cronJobs(owner, app)
    const name = job ?? named.name
    const found = known.find((schedule) => schedule.name === name)
    if (found) return found
    const offer = didYouMean(
      excerpt(name),
      known.map((schedule) => schedule.name),
    )
    const missing = app === undefined ? 'No schedule is named' : `${app} has no cron job`
    const lister = app === undefined ? 'schedule list' : 'app cron'
    throw new Refusal(
      'not_found',
      `${missing} ${quote(name)}.${offer || ` "toolcrib ${lister}" shows them.`}`,
    )
  }

  /** The times that pass while it is paused are not missed: it goes on from the next one. */
  async setPaused(schedule: Schedule, isPaused: boolean): Promise<Schedule> {
    const { id, cron, time_zone: timeZone } = schedule
    if (Boolean(schedule.is_paused) === isPaused) return schedule
    const next = isPaused || cron === null ? null : nextTime({ cron, timeZone }, this.context.clock())
    const change = { is_paused: isPaused ? 1 : 0, next_at: toTimestamp(next) } as const
    await this.context.store.schedules.update(id, change)
    return { ...schedule, ...change }
  }

  /** Its jobs and runs stay, and one that is under way goes on. */
  async remove({ id, kind, name }: Schedule): Promise<void> {
    if (kind === 'app')
      throw new Refusal(
        'conflict',
        `This schedule is the app's file cron/${name}.ts. Pause it, or deploy the app without that file.`,
      )
    await this.context.store.schedules.remove(id)
  }

  /** Gives the firing as begun, or as it is when it has ended or `waitSeconds` have passed. Its times stay as they are. */
  async runNow(schedule: Schedule, waitSeconds = 0): Promise<Firing> {
    const { store, settings, jobs, runs } = this.context
    const { firings } = this.scheduler
    if (schedule.fault)
      throw new Refusal('conflict', `cron/${schedule.name}.ts cannot run. ${schedule.fault}`)
    await firings.noteEnds()
    const firing = this.scheduler.newFiring(schedule, 'hand', null)
    if (!(await store.firings.add(firing, settings.limits.scheduleHistory)))
      throw new Refusal('conflict', `${schedule.name} is running already. Wait until it has ended.`)
    const current = async (): Promise<Firing> => (await store.firings.get(firing.id)) ?? firing
    const started = firings.start(schedule, firing)
    const seconds = Math.min(waitSeconds, LONGEST_WAIT_SECONDS)
    await (schedule.kind === 'app' ? waitAtMost(seconds * 1000, started) : started)
    const { job_id, run_id } = await current()
    if (job_id && seconds > 0) await jobs.wait(job_id, seconds)
    if (run_id && seconds > 0) await runs.wait(run_id, seconds)
    await firings.noteEnds()
    return current()
  }

  private async isFor(caller: Caller, { kind, owner, package_id }: Schedule): Promise<boolean> {
    if (caller.isAdmin) return true
    if (kind !== 'app') return owner === caller.user
    const app = await this.context.store.packages.byId(package_id ?? '')
    return app !== undefined && mayControl(caller, app)
  }
}
