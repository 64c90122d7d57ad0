import { DISK_FULL, isDiskFull } from '../../model/full-disk'
import { INTERRUPTED, type JobError } from '../../model/job'
import { messageOf } from '../../model/refusal'
import { kindOf } from '../../runtimes/job-kinds'
import { CANCELLED } from '../../runtimes/supervisor'
import type { BlobHold } from '../../store/blobs'
import { endingWith, type Job, type JobEnding } from '../../store/job-record'
import { isOutage, unlessOutage } from '../../store/peers'
import type { JobWorker } from '../../store/queue'
import { Rounds } from '../../store/rounds'
import type { EngineContext } from '../context'
import { type Active, executeJob, functionOf } from './execute-job'
import { type Kinds, mayRunHere } from './kinds'
import type { SharedEvents } from './shared-events'

/** Its key is the id of a job that is to stop, wherever it runs. */
export const JOB_CANCELLED = 'job cancelled'

const RETRY_END_MS = 1000

const SERVER_STOPPED: JobError = {
  type: INTERRUPTED,
  error:
    'The job was interrupted: Toolcrib stopped while it ran. Run it again, or give the function "retries".',
  traceback: null,
}

/** Runs the jobs that the queue hands to this process, and records how each ended. */
export class Worker implements JobWorker {
  private readonly active = new Map<string, Active>()
  private readonly looking: Rounds
  private stopping: Active['stop'] = null

  constructor(
    private readonly context: EngineContext,
    private readonly events: SharedEvents<Job>,
    private readonly policy: Kinds,
  ) {
    const { peers } = context.store
    const look = (): Promise<void> => this.stopIfAsked([...this.active.values()])
    this.looking = new Rounds(look, unlessOutage(context.onFault), peers.lookMs)
    peers.hear(JOB_CANCELLED, (id) => (id === null ? this.looking.ask() : this.cancel(id)))
  }

  get runningCount(): number {
    return this.active.size
  }

  onFault = (error: unknown): void => this.context.onFault(error)

  onSaved = (id: string): void => this.events.changed(id)

  async run(job: Job, onRan?: () => void): Promise<void> {
    using hold = this.context.store.blobs.hold()
    const settled = this.settle(job, await this.attempt(job, hold))
    onRan?.()
    await settled
  }

  /** Runs a job, and leaves its end unwritten. One with no record yet gives `record`, for when it needs one. */
  async attempt(job: Job, hold: BlobHold, record?: () => Promise<unknown>): Promise<JobEnding> {
    const active: Active = { job, execution: null, stop: this.stopping }
    // An earlier attempt is still here if this process was taken for dead, and has got the job again.
    this.cancel(job.id)
    this.active.set(job.id, active)
    this.events.changed(job.id)
    let ending: JobEnding
    try {
      ending = await executeJob(this.context, job, {
        active,
        hold,
        ensureRecord: record,
        onSaved: (isKept) => (isKept ? this.onSaved(job.id) : halt(active, 'cancel')),
        confirm: this.context.store.peers.isShared ? () => this.confirm(active) : undefined,
      })
    } catch (error) {
      ending = unexpected(error)
    }
    if (this.active.get(job.id) === active) this.active.delete(job.id)
    if (active.stop === 'interrupt' && ending.status === 'cancelled') {
      ending = { ...ending, status: 'failed', error: SERVER_STOPPED }
    }
    return ending
  }

  /** Records the end of an attempt, or offers the job again. */
  async settle(job: Job, ending: JobEnding): Promise<void> {
    if (ending.error?.type !== INTERRUPTED) await this.end(job, ending)
    else if (await this.retryOrEnd(job, ending)) await this.context.store.queue.resubmit(job.id)
  }

  async laneOf(job: Job): Promise<string | null> {
    const found = await this.context.store.versions.getFunction(job.versionId, job.functionName)
    return found?.fn.oneAtATime ? job.packageId : null
  }

  async kindOf(job: Job): Promise<string> {
    return kindOf((await functionOf(this.context, job)).version.definition)
  }

  async mayRunHere(job: Job): Promise<boolean> {
    return mayRunHere(this.context.store.peers, (await functionOf(this.context, job)).version.definition)
  }

  kinds(): Promise<string[]> {
    return this.policy.taken()
  }

  whyUntaken(kind: string): string {
    return this.policy.whyUntaken(kind)
  }

  async settleInterrupted(job: Job): Promise<void> {
    await this.retryOrEnd(job, endingWith('failed', SERVER_STOPPED))
  }

  cancel(id: string, stop: 'cancel' | 'interrupt' = 'cancel'): void {
    const active = this.active.get(id)
    if (active) halt(active, stop)
  }

  stopAll(stop: 'cancel' | 'interrupt'): void {
    this.stopping = stop
    void this.looking.stop()
    for (const id of this.active.keys()) this.cancel(id, stop)
  }

  /** True when the job is pending again. */
  private retryOrEnd(job: Job, ending: JobEnding): Promise<boolean> {
    const { jobs, peers } = this.context.store
    return peers.patiently(async (again) => {
      const { fn } = await functionOf(this.context, job)
      const isPutBack = job.attempts <= fn.retries && (await jobs.putBack(job))
      if (isPutBack || (again && (await jobs.statusOf(job.id)) === 'pending')) {
        this.events.changed(job.id)
        return true
      }
      const cancelled = (await jobs.withCancelRequested([job.id])).length > 0
      await this.end(job, cancelled ? { ...ending, ...CANCELLED } : ending)
      return false
    })
  }

  /**
   * A result is kept through an outage of the database. But a job must not stay running because its end cannot be
   * written at all: on a full disk it fails, which the reserve has room to say.
   */
  private async end(job: Job, ending: JobEnding): Promise<void> {
    const { jobs, peers, reserve } = this.context.store
    const write = (): Promise<Job | null> =>
      jobs.end(job, ending).catch((error) => {
        if (!isDiskFull(error)) throw error
        return reserve.spendOn(() => jobs.end(job, unexpected(error)))
      })
    try {
      const ended = await peers.patiently(write)
      this.events.ended(job.id, ended)
      if (ended) this.context.onJobEnded(ended)
    } catch (error) {
      this.onFault(error)
      if (this.stopping) return
      await Bun.sleep(RETRY_END_MS)
      await this.end(job, isOutage(error) ? ending : unexpected(error))
    }
  }

  /** This process may have stood still since it claimed the job, which another may have run meanwhile. */
  private async confirm(active: Active): Promise<number> {
    const { settings, store } = this.context
    const freshMs = (settings.cluster.leaseSeconds * 1000) / 4
    let knownAt = Date.parse(active.job.startedAt ?? '')
    // It may also stand still while the answer is on its way.
    while (!active.stop && Date.now() - knownAt >= freshMs) {
      await store.peers.patiently(() => {
        knownAt = Date.now()
        return this.stopIfAsked([active])
      })
    }
    return knownAt + 3 * freshMs
  }

  private async stopIfAsked(actives: Active[]): Promise<void> {
    if (actives.length === 0) return
    const toStop = new Set(await this.context.store.jobs.toStop(actives.map(({ job }) => job)))
    for (const active of actives) if (toStop.has(active.job)) halt(active, 'cancel')
  }
}

function halt(active: Active, stop: 'cancel' | 'interrupt'): void {
  active.stop ??= stop
  active.execution?.cancel()
}

function unexpected(error: unknown): JobEnding {
  const message = isDiskFull(error) ? DISK_FULL : `The job could not be run or recorded: ${messageOf(error)}`
  return endingWith('failed', { type: 'RuntimeFault', error: message, traceback: null })
}
