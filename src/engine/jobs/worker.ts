import { INTERRUPTED, type JobError } from '../../model/job'
import { messageOf } from '../../model/refusal'
import { CANCELLED } from '../../runtimes/supervisor'
import type { BlobHold } from '../../store/blobs'
import { endingWith, type Job, type JobEnding } from '../../store/job-record'
import type { JobWorker } from '../../store/queue'
import type { EngineContext } from '../context'
import { type Active, executeJob, functionOf } from './execute-job'
import type { JobEvents } from './job-events'

/** Only a cancel from another process is found by looking. */
const LOOK_FOR_CANCELS_MS = 500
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
  private readonly timer: Timer
  private stopping: Active['stop'] = null

  constructor(
    private readonly context: EngineContext,
    private readonly events: JobEvents,
  ) {
    this.timer = setInterval(() => this.lookForCancels().catch(context.onFault), LOOK_FOR_CANCELS_MS).unref()
  }

  onFault = (error: unknown): void => this.context.onFault(error)

  async run(job: Job): Promise<void> {
    using hold = this.context.store.blobs.hold()
    await this.settle(job, await this.attempt(job, hold))
  }

  /** Runs a job, and leaves its end unwritten. One with no record yet gives `record`, for when it needs one. */
  async attempt(job: Job, hold: BlobHold, record?: () => Promise<unknown>): Promise<JobEnding> {
    const active: Active = { execution: null, stop: this.stopping }
    this.active.set(job.id, active)
    this.events.publish(job.id)
    let ending: JobEnding
    try {
      ending = await executeJob(this.context, job, {
        active,
        hold,
        ensureRecord: record,
        onSaved: () => this.events.publish(job.id),
      })
    } catch (error) {
      ending = unexpected(error)
    }
    this.active.delete(job.id)
    if (active.stop === 'interrupt' && ending.status === 'cancelled') {
      ending = { ...ending, status: 'failed', error: SERVER_STOPPED }
    }
    return ending
  }

  /** Records the end of an attempt, or offers the job again. */
  async settle(job: Job, ending: JobEnding): Promise<void> {
    if (ending.error?.type !== INTERRUPTED) await this.end(job, ending)
    else if (await this.retryOrEnd(job, ending)) this.context.store.queue.resubmit(job.id)
  }

  async laneOf(job: Job): Promise<string | null> {
    const found = await this.context.store.versions.getFunction(job.versionId, job.functionName)
    return found?.fn.oneAtATime ? job.packageId : null
  }

  async settleInterrupted(job: Job): Promise<void> {
    await this.retryOrEnd(job, endingWith('failed', SERVER_STOPPED))
  }

  cancel(id: string, stop: 'cancel' | 'interrupt' = 'cancel'): void {
    const active = this.active.get(id)
    if (!active) return
    active.stop ??= stop
    active.execution?.cancel()
  }

  stopAll(stop: 'cancel' | 'interrupt'): void {
    this.stopping = stop
    clearInterval(this.timer)
    for (const id of this.active.keys()) this.cancel(id, stop)
  }

  /** True when the job is pending again. */
  private async retryOrEnd(job: Job, ending: JobEnding): Promise<boolean> {
    const { jobs } = this.context.store
    const { fn } = await functionOf(this.context, job)
    if (job.attempts <= fn.retries && (await jobs.putBack(job))) {
      this.events.publish(job.id)
      return true
    }
    const cancelled = (await jobs.withCancelRequested([job.id])).length > 0
    await this.end(job, cancelled ? { ...ending, ...CANCELLED } : ending)
    return false
  }

  /** A job must not stay running because its end could not be written, as on a full disk. */
  private async end(job: Job, ending: JobEnding): Promise<void> {
    try {
      this.events.publish(job.id, await this.context.store.jobs.end(job, ending))
    } catch (error) {
      this.onFault(error)
      if (this.stopping) return
      await Bun.sleep(RETRY_END_MS)
      await this.end(job, unexpected(error))
    }
  }

  private async lookForCancels(): Promise<void> {
    if (this.active.size === 0) return
    for (const id of await this.context.store.jobs.withCancelRequested([...this.active.keys()]))
      this.cancel(id)
  }
}

function unexpected(error: unknown): JobEnding {
  const message = `The job could not be run or recorded: ${messageOf(error)}`
  return endingWith('failed', { type: 'RuntimeFault', error: message, traceback: null })
}
