import type { Job } from '../job-record'
import { unlessOutage } from '../peers'
import type { JobQueue, JobWorker, Said } from '../queue'
import { Rounds } from '../rounds'
import { NOBODY, type QueueContext, SharedJobs } from './shared-jobs'
import { Taker } from './taker'
import { Upkeep } from './upkeep'
import { WaitingCount } from './waiting-count'

/** The queue on PostgreSQL, which any number of processes feed and take from. */
export class BossQueue implements JobQueue {
  private readonly shared: SharedJobs
  private readonly waiting: WaitingCount
  private working: { worker: JobWorker; taker: Taker | null; turns: Rounds; remarks: Rounds } | null = null

  /** With no `slots` it takes no jobs, and those that it submits stay its own until they start. */
  constructor(
    private readonly context: QueueContext,
    private readonly slots: number | null,
  ) {
    this.shared = new SharedJobs(context)
    this.waiting = new WaitingCount(() => this.shared.countWaiting())
  }

  async submit(job: Job): Promise<boolean> {
    const { peers, self } = this.context
    const { worker, remarks } = this.parts
    const kind = await peers.patiently(() => worker.kindOf(job))
    if (!(await this.shared.insert(worker, job, this.slots === null ? self : NOBODY))) return false
    if (!job.place) this.waiting.add()
    if (peers.slotsFor(kind) === 0) void remarks.ask()
    return true
  }

  resubmit(id: string): Promise<void> {
    return this.context.peers.patiently(() => this.shared.offer(this.parts.worker, id))
  }

  /** An entry that stays behind is dropped by whoever fetches it. */
  withdraw(id: string): void {
    const { jobs, entries } = this.context
    const { worker } = this.parts
    jobs
      .get(id)
      .then(async (job) => job && entries.remove([(await this.shared.entryOf(worker, job)).entry]))
      .catch(() => {})
  }

  hasWaiting(count: number): Promise<boolean> {
    return this.waiting.hasReached(count)
  }

  save(job: Job, said: Said): Promise<boolean> {
    return this.shared.save(job, said)
  }

  async work(worker: JobWorker): Promise<void> {
    const { context, shared, slots } = this
    const onFault = unlessOutage(worker.onFault)
    const upkeep = new Upkeep(context, shared, worker)
    const taker = slots === null ? null : new Taker(context, shared, worker, slots)
    const turns = new Rounds(() => upkeep.run(), onFault)
    const remarks = new Rounds(async () => {
      // A deploy may just have brought this machine the Python that the job needs.
      await taker?.refresh()
      await upkeep.remarkOnUntaken()
    }, onFault)
    this.working = { worker, taker, turns, remarks }
    context.peers.onFault = worker.onFault
    context.peers.onTurn = turns.ask
    if (!taker) return
    await context.peers.patiently(() => context.entries.boss())
    await upkeep.settleTheDead().catch(onFault)
    await taker.refresh()
  }

  /** It still accepts jobs, and takes its turns at upkeep, until it is closed. */
  async stop(): Promise<void> {
    await this.working?.taker?.stop()
  }

  async close(): Promise<void> {
    await Promise.all([this.working?.turns.stop(), this.working?.remarks.stop()])
    await this.context.entries.close()
  }

  private get parts(): NonNullable<BossQueue['working']> {
    if (this.working) return this.working
    throw new Error('The queue has not been started.')
  }
}
