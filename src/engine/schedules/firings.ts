import { errorLine, hasEnded } from '../../model/job'
import { describeLimit } from '../../model/limits'
import { messageOf, Refusal } from '../../model/refusal'
import { runCronProcess } from '../../runtimes/app/cron-process'
import { waitAtMost } from '../../runtimes/wait-at-most'
import type { Firing, FiringChange } from '../../store/schedules/firings'
import type { Schedule } from '../../store/schedules/schedules'
import type { ScheduleContext } from './context'
import { cronPlaceOf } from './cron-files'
import { startTarget } from './targets'

/** Longer than a cron process is given to stop. What still waits after that, as for an install, starts nothing. */
const CLOSING_MS = 4000
const INTERRUPTED = {
  status: 'interrupted',
  error: 'Toolcrib stopped while this was under way. It is not repeated.',
} as const
const REMOVED = { status: 'interrupted', error: 'Its record was removed before its end was noted.' } as const

interface Underway {
  packageId: string | null
  abort: AbortController
  done: Promise<void>
}

/** Starts the firings that this process has claimed, and notes how each ends. */
export class Firings {
  private readonly underway = new Map<string, Underway>()
  private closed = false

  constructor(private readonly context: ScheduleContext) {}

  /** Resolves when its job or run is accepted, or its cron process has ended. It never rejects. */
  start(schedule: Schedule, { id }: Firing): Promise<void> {
    const { store, onFault } = this.context
    const abort = new AbortController()
    if (this.closed) abort.abort()
    const done = this.begin(schedule, id, abort.signal)
      .catch(
        (error): FiringChange =>
          abort.signal.aborted ? INTERRUPTED : { status: 'failed', error: reasonOf(error) },
      )
      .then((change) => store.peers.patiently(() => store.firings.update(id, change)))
      .catch((error) => (this.closed ? undefined : onFault(error)))
      .finally(() => this.underway.delete(id))
    this.underway.set(id, { packageId: schedule.package_id, abort, done })
    return done
  }

  /** A job or a run keeps its own record, and may end under another process. This copies the ends that have come. */
  async noteEnds(): Promise<void> {
    const { firings } = this.context.store
    for (const firing of await firings.running()) {
      const ending = await this.endOf(firing)
      if (ending) await firings.update(firing.id, ending)
    }
  }

  /** Resolves when all that has been started is accepted, and each cron process has ended. */
  async idle(): Promise<void> {
    await Promise.all([...this.underway.values()].map(({ done }) => done))
  }

  /** Ends the cron processes of one package, or of all. */
  async stop(packageId?: string): Promise<void> {
    const chosen = [...this.underway.values()].filter(
      (one) => packageId === undefined || one.packageId === packageId,
    )
    for (const { abort } of chosen) abort.abort()
    await waitAtMost(CLOSING_MS, Promise.all(chosen.map(({ done }) => done)))
  }

  close(): Promise<void> {
    this.closed = true
    return this.stop()
  }

  private async begin(schedule: Schedule, id: string, signal: AbortSignal): Promise<FiringChange> {
    signal.throwIfAborted()
    const { store, settings } = this.context
    // Accepting its job or run waits out an outage by itself, so only what comes before is ever repeated.
    if (schedule.kind !== 'app') return store.peers.patiently(() => startTarget(this.context, schedule))
    const record = await store.packages.byId(schedule.package_id ?? '')
    const place = await cronPlaceOf(this.context, record?.name ?? '')
    await store.firings.update(id, { version: place.version.version })
    const began = performance.now()
    const { exitCode, error, output, timedOut } = await runCronProcess(
      place,
      'run',
      schedule.name,
      settings.limits.cronSeconds,
      signal,
    )
    const facts = { duration_ms: Math.round(performance.now() - began), exit_code: exitCode, output }
    if (signal.aborted) return { ...facts, ...INTERRUPTED }
    if (!timedOut) return { ...facts, status: error === null ? 'completed' : 'failed', error }
    return {
      ...facts,
      status: 'timeout',
      error: `It ran for more seconds than ${describeLimit(settings.limits, 'cronSeconds')}.`,
    }
  }

  private async endOf({ job_id, run_id, worker }: Firing): Promise<FiringChange | null> {
    const { jobs, runs, peers } = this.context.store
    if (job_id) {
      const job = await jobs.get(job_id)
      if (!job) return REMOVED
      if (!hasEnded(job.status)) return null
      return {
        status: job.status,
        error: errorLine(job.error),
        duration_ms: job.run && Math.round(job.run.durationMs),
      }
    }
    if (!run_id) return (await peers.isAlive(worker)) ? null : INTERRUPTED
    const run = await runs.head(run_id)
    if (!run) return REMOVED
    if (!run.completedAt || !hasEnded(run.status)) return null
    const duration_ms = Date.parse(run.completedAt) - Date.parse(run.createdAt)
    return { status: run.status, error: run.failure?.message ?? null, duration_ms }
  }
}

function reasonOf(error: unknown): string {
  const problems = error instanceof Refusal ? error.problems.map(({ message }) => message) : []
  return problems.length > 0
    ? `The inputs no longer fit. ${problems.slice(0, 10).join(' ')}`
    : messageOf(error)
}
