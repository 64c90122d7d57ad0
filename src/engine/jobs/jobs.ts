import { hasEnded } from '../../model/job'
import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { Values } from '../../model/values/value'
import { counted } from '../../model/wording'
import { kindOf } from '../../runtimes/job-kinds'
import { CANCELLED } from '../../runtimes/supervisor'
import { waitAtMost } from '../../runtimes/wait-at-most'
import { endingWith, type Job, type JobPlace } from '../../store/job-record'
import { isId, newId, now } from '../../store/schema'
import type { EngineContext } from '../context'
import type { Runnable } from '../packages/registry'
import { admitInputs } from './admit-inputs'
import { awaitEnd } from './await-end'
import { JobWindow } from './job-window'
import { Kinds } from './kinds'
import { SharedEvents } from './shared-events'
import { findUploads, valueOrRefuse } from './uploads'
import { JOB_CANCELLED, Worker } from './worker'

/** SIGTERM's grace period, and some more. */
export const CANCEL_WAIT_SECONDS = 10

/** In a cluster, a job is queued for each slot that is busy, so that none stands idle while news travels. */
const PLACES_PER_SHARED_SLOT = 2

export interface JobRequest extends Runnable {
  owner: string
  inputs: Values
  /** Upload ids, by port. */
  uploads: Record<string, string>
  replayOf?: string
}

/** Accepts jobs, and lets callers read, await and cancel them. */
export class Jobs {
  readonly events: SharedEvents<Job>
  readonly kinds: Kinds
  readonly window: JobWindow
  readonly worker: Worker
  /** Only in a cluster, where the jobs of a kind that nobody takes must not hold up the others. */
  private readonly windowsByKind = new Map<string, JobWindow>()

  constructor(private readonly context: EngineContext) {
    this.events = new SharedEvents(context, 'job', (id) => context.store.jobs.get(id))
    this.kinds = new Kinds(context)
    this.window = this.newWindow()
    this.worker = new Worker(context, this.events, this.kinds)
  }

  start(): Promise<void> {
    return this.context.store.queue.work(this.worker)
  }

  /** Gives the job as accepted, or as it is when it has ended or `waitSeconds` have passed. */
  async submit(request: JobRequest, waitSeconds = 0): Promise<Job> {
    const { store, settings } = this.context
    if (await store.queue.hasWaiting(settings.limits.waitingJobs)) {
      const limit = describeLimit(settings.limits, 'waitingJobs')
      throw new Refusal(
        'busy',
        `The jobs that are waiting have reached ${limit}. Try again when some have run.`,
      )
    }
    const job = await this.admit(request, null)
    const accept = (): Promise<Job> =>
      this.context.access.ifRoom(job.owner, () => store.queue.submit(job)).then(() => job)
    return waitSeconds > 0 ? awaitEnd(this, job.id, waitSeconds, accept) : accept()
  }

  /** Calls `work` when the window has room for a job of this parent and function. */
  inTurn<T>(parentId: string, { version, fn }: Runnable, work: () => Promise<T>): Promise<T | null> {
    const window = this.context.store.peers.isShared
      ? this.windowsByKind.getOrInsertComputed(kindOf(version.definition), (kind) => this.newWindow(kind))
      : this.window
    return fn.oneAtATime ? window.inLane(version.packageId, parentId, work) : window.inTurn(parentId, work)
  }

  /** Turns away all of this parent's jobs that wait for their turn. */
  dismiss(parentId: string): void {
    for (const window of [this.window, ...this.windowsByKind.values()]) window.dismiss(parentId)
  }

  /**
   * Runs a job of a parent to its end; call it within `inTurn`. Where a job has that place already,
   * it is awaited instead, so two processes that drive one parent never run a step twice.
   */
  async runInPlace(request: JobRequest, place: JobPlace, onAccepted: (id: string) => void): Promise<Job> {
    const { queue, childJobs } = this.context.store
    const job = await this.admit(request, place)
    return awaitEnd(this, job.id, Number.POSITIVE_INFINITY, async () => {
      const id = (await queue.submit(job)) ? job.id : await childJobs.idAt(place)
      onAccepted(id)
      return id === job.id ? job : this.wait(id, Number.POSITIVE_INFINITY)
    })
  }

  async get(id: string): Promise<Job> {
    const job = isId(id) ? await this.context.store.jobs.get(id) : undefined
    if (job) return job
    throw new Refusal(
      'not_found',
      `No job has the id "${id}". "toolcrib jobs" lists them. For a run use "toolcrib workflow", and for a sweep "toolcrib sweeps".`,
    )
  }

  async isUnderWay(id: string): Promise<boolean> {
    const status = await this.context.store.jobs.statusOf(id)
    return status !== undefined && !hasEnded(status)
  }

  /** The job once it has ended, or as it is after `seconds`. */
  wait(id: string, seconds: number): Promise<Job> {
    return awaitEnd(this, id, seconds)
  }

  async cancel(id: string): Promise<Job> {
    const { jobs, queue, peers, reserve } = this.context.store
    const job = await this.get(id)
    if (hasEnded(job.status)) return job
    const ended =
      job.status === 'pending'
        ? await reserve.spendOn(() => jobs.end(job, endingWith('cancelled', CANCELLED.error)))
        : null
    if (ended) {
      queue.withdraw(id)
      this.events.ended(id, ended)
      this.context.onJobEnded(ended)
      return ended
    }
    await reserve.spendOn(() => jobs.requestCancel(id))
    // It may have been put back meanwhile, as its worker died. From now on it cannot be.
    if ((await jobs.statusOf(id)) === 'pending') return this.cancel(id)
    this.worker.cancel(id)
    peers.tell(JOB_CANCELLED, id)
    return this.wait(id, CANCEL_WAIT_SECONDS)
  }

  /** In a cluster, takes no more jobs and lets those that run here end. Call it first, when the process is to stop. */
  async drain(how: 'cancel' | 'interrupt', onNotice?: (text: string) => void): Promise<void> {
    const { store, settings } = this.context
    if (store.peers.isShared && how === 'interrupt') {
      const count = this.worker.runningCount
      if (count > 0) onNotice?.(`Waiting for ${counted(count, 'job')} to end. A second signal stops at once.`)
      await waitAtMost(settings.cluster.drainSeconds * 1000, store.queue.stop())
    }
    store.peers.losePatience()
  }

  /** `interrupt` leaves the work to the next start; `cancel` ends all that this process accepted. */
  async stop(how: 'cancel' | 'interrupt'): Promise<void> {
    const { queue, jobs, presence } = this.context.store
    const stopped = queue.stop()
    this.worker.stopAll(how)
    await stopped
    if (how === 'cancel')
      for (const id of await jobs.unfinishedOf(presence.id, 'pending')) await this.cancel(id)
  }

  /** Checks a request, and gives the job that it makes. Nothing is recorded. */
  async admit(
    { version, fn, owner, inputs, uploads, replayOf }: JobRequest,
    place: JobPlace | null,
  ): Promise<Job> {
    this.context.store.reserve.keep()
    const found = await findUploads(this.context.store, owner, uploads)
    const admitted = valueOrRefuse(await admitInputs(fn, inputs, found.files), found)
    return {
      id: newId(),
      packageId: version.packageId,
      versionId: version.id,
      functionName: fn.name,
      owner,
      place,
      replayOf,
      status: 'pending',
      attempts: 0,
      givenInputs: inputs,
      inputs: admitted,
      inputFiles: Object.keys(found.files).length > 0 ? found.files : null,
      outputs: null,
      error: null,
      keptFiles: null,
      run: null,
      createdAt: now(),
      startedAt: null,
      completedAt: null,
    }
  }

  private newWindow(kind?: string): JobWindow {
    const { store, settings } = this.context
    const { peers } = store
    // With no taker, a command runs the jobs itself, and a server's say what they wait for.
    return new JobWindow(() =>
      peers.isShared
        ? peers.slotsFor(kind) * PLACES_PER_SHARED_SLOT || settings.concurrency
        : settings.concurrency,
    )
  }
}
