import { messageOf, Refusal } from '../../model/refusal'
import { localTimeZone, nextTime } from '../../model/schedules/timing'
import { type CronFile, cronJobsIn, readCronFiles } from '../../runtimes/app/cron-files'
import type { CronPlace } from '../../runtimes/app/cron-process'
import type { PackageRecord } from '../../store/packages'
import { newId } from '../../store/schema'
import type { AppCommand, FoundApp } from '../apps/apps'
import { type ScheduleContext, toTimestamp } from './context'

export async function cronPlaceOf(
  { apps, store }: ScheduleContext,
  app: string,
): Promise<AppCommand & CronPlace> {
  return { ...(await apps.commandFor(app)), scratch: store.presence.scratch }
}

/** The active version's folder. Null while that may be behind what was deployed. */
function settledFolder({ wish, hosted: { active, serving } }: FoundApp): string | null {
  return active && !wish.fault && (serving || active.version.id === wish.versions[0]?.id)
    ? active.target.folder
    : null
}

/** Keeps a schedule for each file in an app's `cron/`. An app's scans run one after another. */
export class CronFiles {
  private readonly scans = new Map<string, Promise<void>>()
  /** The folder that each app's schedules were read from. */
  private readonly readFrom = new Map<string, string>()
  private readonly closing = new AbortController()

  constructor(private readonly context: ScheduleContext) {}

  /** Resolves when the schedules are those of the app's active version. `again` reads a version that has been read. */
  scan(packageId: string, again = false): Promise<void> {
    const scan = (this.scans.get(packageId) ?? Promise.resolve())
      .then(() => this.read(packageId, again))
      .catch((error) => (this.closing.signal.aborted ? undefined : this.context.onFault(error)))
      .finally(() => this.scans.get(packageId) === scan && this.scans.delete(packageId))
    this.scans.set(packageId, scan)
    return scan
  }

  /** As `scan`, but it does not wait behind the rereading of a version that is known. */
  async ensureRead(app: FoundApp): Promise<void> {
    const { id } = app.wish.record
    const folder = settledFolder(app)
    if (!folder || this.readFrom.get(id) !== folder) await this.scan(id)
  }

  /** An app that is still being read is left out, so that scans never pile up. */
  async scanAll(): Promise<void> {
    const { apps, store, registry } = this.context
    await registry.opened()
    const ids = new Set([
      ...(await apps.list()).map(({ wish }) => wish.record.id),
      ...(await store.schedules.ofApps()).flatMap(({ package_id }) => package_id ?? []),
    ])
    await Promise.all([...ids].filter((id) => !this.scans.has(id)).map((id) => this.scan(id, true)))
  }

  async close(): Promise<void> {
    this.closing.abort()
    await Promise.all(this.scans.values())
  }

  private async read(packageId: string, again: boolean): Promise<void> {
    const { apps, settings, store } = this.context
    const { signal } = this.closing
    signal.throwIfAborted()
    const app = await apps.ofPackage(packageId)
    if (!app) return this.disable(packageId, 'Its app is not offered now.')
    const { record } = app.wish
    const active = settledFolder(app)
    if (active && !again && this.readFrom.get(packageId) === active) return
    if (active && cronJobsIn(active).length === 0) return this.keep(record, active, [])
    try {
      const place = await cronPlaceOf(this.context, record.name)
      const files = await readCronFiles(place, settings.limits, signal)
      signal.throwIfAborted()
      await this.keep(record, place.folder, files)
    } catch (error) {
      if (error instanceof Refusal) return this.disable(packageId, messageOf(error))
      // An app may be removed, renamed or replaced while it is being read.
      const isGone =
        !(await store.packages.byId(packageId)) || (error as NodeJS.ErrnoException).code === 'ENOENT'
      if (!isGone) throw error
    }
  }

  private async disable(packageId: string, fault: string): Promise<void> {
    const { schedules } = this.context.store
    this.readFrom.delete(packageId)
    for (const job of await schedules.ofApps(packageId))
      if (job.fault !== fault) await schedules.update(job.id, { fault })
  }

  private async keep(record: PackageRecord, folder: string, files: CronFile[]): Promise<void> {
    const { schedules } = this.context.store
    const known = new Map((await schedules.ofApps(record.id)).map((schedule) => [schedule.name, schedule]))
    const now = this.context.clock()
    const timeZone = localTimeZone()
    for (const { job, cron, fault } of files) {
      const before = known.get(job)
      known.delete(job)
      const timing = {
        cron,
        time_zone: timeZone,
        next_at: cron && toTimestamp(nextTime({ cron, timeZone }, now)),
        fault,
      }
      if (!before) {
        await schedules.add({
          ...timing,
          id: newId(),
          owner: record.owner,
          kind: 'app',
          name: job,
          package_id: record.id,
          workflow_id: null,
          version_id: null,
          function_name: null,
          if_missed: 'skip',
          is_paused: 0,
          created_at: toTimestamp(now),
          input_files: {},
          given_inputs: {},
          input_units: {},
        })
      } else if (cron !== null && (cron !== before.cron || timeZone !== before.time_zone)) {
        await schedules.update(before.id, timing)
      } else if (fault !== before.fault) {
        // Its next time stays, so the history will tell of the times that it lost.
        await schedules.update(before.id, { fault })
      }
    }
    for (const { id } of known.values()) await schedules.remove(id)
    this.readFrom.set(record.id, folder)
  }
}
