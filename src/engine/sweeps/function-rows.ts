import { errorLine, INTERRUPTED } from '../../model/job'
import { Refusal } from '../../model/refusal'
import type { Values } from '../../model/values/value'
import type { Job, JobPlace } from '../../store/job-record'
import { now } from '../../store/schema'
import type { Sweep } from '../../store/sweeps/sweep-record'
import type { JobRequest } from '../jobs/jobs'
import type { Runnable } from '../packages/registry'
import type { Stop } from '../workflows/driver'
import { outputsOf } from '../workflows/file-values'
import { type RowEnding, type RowRunner, type SweepContext, uploadsOf } from './target'

const STEP = 'row'
/** A row that takes longer is recorded while it runs, so that it can be seen and cancelled like any job. */
const RECORD_AFTER_MS = 250
/** A row that is cut short more often than this may be what brings its workers down. */
const MOST_INTERRUPTIONS = 3

/**
 * Runs each row as a job, on the worker that runs all jobs. Rows take places in the window but none in the queue,
 * so a job sent by itself finds a free slot however long they take.
 *
 * A job that can leave no trace outside its sandbox may safely run twice. Its record waits for its end and is
 * written with many others, and if a crash comes first it runs again. Any other is recorded before it starts.
 *
 * In a cluster every row goes through the queue, so that all workers share them.
 */
export class FunctionRows implements RowRunner {
  private readonly leavesNoTrace: boolean
  private readonly uploads: Record<string, string>
  private readonly attempts = new Map<string, Promise<unknown>>()
  private stopped: Stop | null = null

  private constructor(
    private readonly context: SweepContext,
    private readonly sweep: Sweep,
    private readonly runnable: Runnable,
    /** Rows up to this one may have a job from before a crash or a resume. */
    private readonly lastWithJob: number,
  ) {
    const { keepsData, environment } = runnable.version.definition
    this.leavesNoTrace = !keepsData && 'network' in environment && !environment.network
    this.uploads = uploadsOf(sweep.setup)
  }

  get width(): number {
    return this.context.jobs.window.size()
  }

  static async open(context: SweepContext, sweep: Sweep): Promise<FunctionRows> {
    const { versions, sweeps } = context.store
    const found = await versions.getFunction(sweep.versionId ?? '', sweep.functionName)
    if (!found) throw new Refusal('not_found', 'its package has been removed')
    return new FunctionRows(context, sweep, found, await sweeps.rows.lastWithJob(sweep.id, STEP))
  }

  async run(item: number, inputs: Values): Promise<RowEnding | null> {
    const { jobs, store } = this.context
    const { id: parentId, owner } = this.sweep
    let last = item <= this.lastWithJob ? await store.sweeps.rows.lastJobOf(parentId, STEP, item) : undefined
    if (last && !last.completedAt) last = await jobs.wait(last.id, Number.POSITIVE_INFINITY)
    if (last && this.stands(last)) return this.endingOf(last)
    const place = { parentId, step: STEP, item, retry: last?.place ? last.place.retry + 1 : 0 }
    const { version, fn } = this.runnable
    const request = { version, fn, owner, inputs, uploads: this.uploads }
    if (this.stopped) return null
    return jobs.inTurn(parentId, this.runnable, async () => {
      if (this.stopped) return null
      // Only the queue knows whether another job holds its lane.
      if (fn.oneAtATime || store.peers.isShared) return this.runQueued(request, place)
      return this.runDirectly(await jobs.admit(request, place))
    })
  }

  async stop(how: Stop): Promise<void> {
    const { jobs, store } = this.context
    this.stopped = how
    jobs.dismiss(this.sweep.id)
    for (const id of this.attempts.keys()) jobs.worker.cancel(id, how)
    await Promise.allSettled(this.attempts.values())
    if (how === 'cancel')
      await Promise.all((await store.childJobs.unfinished(this.sweep.id)).map((id) => jobs.cancel(id)))
  }

  /** A failure from before the sweep was resumed does not stand: trying it again is what was asked for. */
  private stands({ status, createdAt, error }: Job): boolean {
    if (status === 'completed') return true
    return createdAt >= this.sweep.startedAt && !(this.leavesNoTrace && error?.type === INTERRUPTED)
  }

  private async runQueued(request: JobRequest, first: JobPlace): Promise<RowEnding | null> {
    const { jobs, onFault } = this.context
    const cancelIfLate = (id: string): void => {
      if (this.stopped === 'cancel') jobs.cancel(id).catch(onFault)
    }
    for (let place = first; ; place = { ...place, retry: place.retry + 1 }) {
      const job = await jobs.runInPlace(request, place, cancelIfLate)
      const mayRunAgain = this.leavesNoTrace && place.retry - first.retry < MOST_INTERRUPTIONS
      if (job.error?.type !== INTERRUPTED || !mayRunAgain) return this.endingOf(job)
      if (this.stopped) return null
    }
  }

  private async runDirectly(admitted: Job): Promise<RowEnding | null> {
    if (this.stopped) return null
    const job: Job = { ...admitted, status: 'running', attempts: 1, startedAt: admitted.createdAt }
    const attempt = this.attempt(job)
    this.attempts.set(job.id, attempt)
    const unrecorded = await attempt.finally(() => this.attempts.delete(job.id))
    if (unrecorded) {
      this.context.onJobEnded(unrecorded)
      return this.endingOf(unrecorded, unrecorded)
    }
    if (this.stopped === 'interrupt') return null
    return this.endingOf(await this.context.jobs.wait(job.id, Number.POSITIVE_INFINITY))
  }

  /** Gives the ended job if it has no record, and null if its record tells. */
  private async attempt(job: Job): Promise<Job | null> {
    const { jobs, store } = this.context
    let recorded: Promise<unknown> | undefined
    const record = (): Promise<unknown> => (recorded ??= store.jobs.insert(job, store.presence.id))
    if (!this.leavesNoTrace) await record()
    // A fault in writing comes up again below.
    const timer = setTimeout(() => record().catch(() => {}), RECORD_AFTER_MS)
    using hold = store.blobs.hold()
    const running = jobs.worker.attempt(job, hold, record)
    if (this.stopped) jobs.worker.cancel(job.id, this.stopped)
    const ending = await running
    clearTimeout(timer)
    const interrupted = ending.error?.type === INTERRUPTED
    // If it has a record, the next start settles it.
    if (interrupted && this.stopped === 'interrupt') return null
    // Its files are safe from collection only while they are held, or a record names them.
    if (!recorded && !interrupted && !ending.keptFiles) return { ...job, ...ending, completedAt: now() }
    await record()
    await jobs.worker.settle(job, ending)
    return null
  }

  private endingOf(job: Job, unrecorded?: Job): RowEnding | null {
    if (job.status === 'completed')
      return { childId: job.id, outputs: outputsOf(job, this.runnable.fn.outputs), error: null, unrecorded }
    if (job.status === 'cancelled' && this.stopped) return null
    return { childId: job.id, outputs: null, error: errorLine(job.error) ?? job.status, unrecorded }
  }
}
