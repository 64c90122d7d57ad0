import { planDue } from '../../model/schedules/due'
import { type Trigger, wallTime } from '../../model/schedules/firing'
import { waitAtMost } from '../../runtimes/wait-at-most'
import { unlessOutage } from '../../store/peers'
import type { Firing } from '../../store/schedules/firings'
import type { Schedule } from '../../store/schedules/schedules'
import { newId } from '../../store/schema'
import type { AppNews } from '../apps/apps'
import { type ScheduleContext, toTimestamp } from './context'
import { CronFiles } from './cron-files'
import { Firings } from './firings'

/**
 * Timers stand still while a machine sleeps, so the wall clock is looked at this often, and never trusted to a
 * long timer. Every time of a schedule is a whole minute, and so falls on a tick.
 */
const TICK_MS = 5000
const RESCAN_MS = 60_000
const CLOSING_MS = 4000

/** Fires the schedules that are due. Every server starts it, and each time goes to the one that claims it first. */
export class Scheduler {
  readonly firings: Firings
  readonly cronFiles: CronFiles
  isFiring = false
  private tickTimer: Timer | undefined
  private scanTimer: Timer | undefined
  private ticking: Promise<void> = Promise.resolve()

  constructor(private readonly context: ScheduleContext) {
    this.firings = new Firings(context)
    this.cronFiles = new CronFiles(context)
  }

  start(): void {
    const { apps, store } = this.context
    const onFault = unlessOutage(this.context.onFault)
    this.isFiring = true
    apps.listeners.add(this.onAppNews)
    const rescan = async (): Promise<void> => {
      if (store.peers.dataElsewhere) return
      await this.cronFiles.scanAll().catch((error) => (this.isFiring ? onFault(error) : undefined))
    }
    this.scanTimer = setInterval(rescan, RESCAN_MS).unref()
    void rescan()
    this.keepTicking()
  }

  /** Claims and starts what is due by the clock. It does not wait for what it starts. */
  async tick(): Promise<void> {
    const { store, clock, onFault } = this.context
    await this.firings.noteEnds()
    const now = clock()
    for (const schedule of await store.schedules.due(toTimestamp(now)))
      await this.fire(schedule, now).catch(onFault)
  }

  newFiring({ id }: Schedule, trigger: Trigger, dueAt: number | null): Firing {
    return {
      id: newId(),
      schedule_id: id,
      triggered_by: trigger,
      due_at: toTimestamp(dueAt),
      status: 'running',
      worker: this.context.store.presence.id,
      started_at: toTimestamp(this.context.clock()),
      duration_ms: null,
      version: null,
      job_id: null,
      run_id: null,
      exit_code: null,
      error: null,
      output: null,
    }
  }

  async close(): Promise<void> {
    this.isFiring = false
    this.context.apps.listeners.delete(this.onAppNews)
    clearTimeout(this.tickTimer)
    clearInterval(this.scanTimer)
    await this.ticking
    await Promise.all([this.firings.close(), waitAtMost(CLOSING_MS, this.cronFiles.close())])
  }

  private readonly onAppNews = ({ type, packageId }: AppNews): void => {
    if (type === 'app:activate' || type === 'app:delete') void this.cronFiles.scan(packageId)
  }

  private keepTicking(): void {
    const { clock, onFault } = this.context
    this.ticking = this.tick()
      .catch(unlessOutage(onFault))
      .then(() => {
        if (this.isFiring)
          this.tickTimer = setTimeout(() => this.keepTicking(), TICK_MS - (clock() % TICK_MS)).unref()
      })
  }

  private async fire(schedule: Schedule, now: number): Promise<void> {
    const { store, settings } = this.context
    const { cron, time_zone: timeZone, next_at, if_missed } = schedule
    if (cron === null || next_at === null || (schedule.kind === 'app' && store.peers.dataElsewhere)) return
    const { missedFrom, run, next } = planDue({ cron, timeZone }, if_missed, Date.parse(next_at), now)
    const firings: Firing[] = []
    if (missedFrom !== null) {
      const span = `from ${wallTime(missedFrom, timeZone)} until ${wallTime(now, timeZone)}`
      const error = `It could not be fired ${span}, as when no server is running or the machine sleeps.`
      firings.push({ ...this.newFiring(schedule, 'schedule', missedFrom), status: 'missed', error })
    }
    if (run) firings.push(this.newFiring(schedule, run.trigger, run.dueAt))
    // The claim comes first. A crash right after it loses this run, and can never repeat it.
    const claimed = await store.peers.patiently(async (again) => {
      const ours = await store.firings.claim(
        schedule,
        toTimestamp(next),
        firings,
        settings.limits.scheduleHistory,
      )
      const earlier = again && !ours && run ? await store.firings.get(firings.at(-1)?.id ?? '') : undefined
      return earlier?.status === 'running' ? earlier : ours
    })
    if (claimed) void this.firings.start(schedule, claimed)
  }
}
