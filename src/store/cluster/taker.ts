import type { Job } from '../job-record'
import { unlessOutage } from '../peers'
import type { JobWorker } from '../queue'
import { Rounds } from '../rounds'
import { type Entry, hasLanes, queuesOf } from './entries'
import type { QueueContext, SharedJobs } from './shared-jobs'

/** Fills this process's slots from the queues of the kinds that it can run. */
export class Taker {
  private queues: string[] = []
  /** The queues that may have entries, in the order of their turns. */
  private readonly stirred = new Set<string>()
  private readonly held = new Map<Entry, Promise<void>>()
  /** Entries that are done with. They are deleted with the next fetch, which saves a commit. */
  private readonly spent: Entry[] = []
  private readonly taking: Rounds
  private readonly looking: Rounds
  private readonly onFault: (error: unknown) => void
  private stopped = false

  constructor(
    private readonly context: QueueContext,
    private readonly shared: SharedJobs,
    private readonly worker: JobWorker,
    private readonly slots: number,
  ) {
    this.onFault = unlessOutage(worker.onFault)
    this.taking = new Rounds(() => this.takeAll(), this.onFault)
    this.looking = new Rounds(() => this.look(), this.onFault, context.peers.lookMs)
    context.entries.onAdded = (queue) => (queue === null ? void this.looking.ask() : this.stir(queue))
  }

  /** Finds out again what this machine can run, and whether any of it waits. */
  refresh(): Promise<void> {
    return this.looking.ask()
  }

  /** Takes no more, and resolves when those that it has are recorded. Their heartbeats go on until then. */
  async stop(): Promise<void> {
    this.stopped = true
    await Promise.all([this.looking.ask(), this.taking.ask()])
    await Promise.all(this.held.values())
    await this.taking.ask()
    await Promise.all([this.taking.stop(), this.looking.stop()])
  }

  private stir(queue: string): void {
    if (!this.queues.includes(queue)) return
    this.stirred.add(queue)
    void this.taking.ask()
  }

  /** The heartbeat, and the safety net under NOTIFY. */
  private async look(): Promise<void> {
    const { entries, peers } = this.context
    await entries.touch([...this.held.keys()])
    const kinds = this.stopped ? [] : await this.worker.kinds()
    this.queues = kinds.flatMap(queuesOf)
    await peers.announce(kinds, this.slots)
    if (kinds.length > 0) for (const queue of await entries.waitingIn(this.queues)) this.stirred.add(queue)
    void this.taking.ask()
  }

  private async takeAll(): Promise<void> {
    const { entries, peers } = this.context
    for (const queue of this.stirred) {
      if (this.stopped || this.held.size >= this.slots || !(await peers.ensureLease())) break
      await entries.ensure(queue)
      // Losing a race for a lane undoes the whole transaction.
      if (hasLanes(queue)) await this.removeSpent()
      this.stirred.delete(queue)
      const count = hasLanes(queue) ? 1 : this.slots - this.held.size
      if (this.queues.includes(queue) && (await this.take(queue, count)) === count) this.stirred.add(queue)
    }
    await this.removeSpent()
  }

  private async removeSpent(): Promise<void> {
    const spent = [...this.spent]
    await this.context.entries.remove(spent)
    this.spent.splice(0, spent.length)
  }

  /** Gives how many entries it got. */
  private async take(queue: string, count: number): Promise<number> {
    const { entries, peers } = this.context
    const spent = [...this.spent]
    let fetched: Entry[] = []
    let claimed: Job[] = []
    try {
      await this.shared.transact(async (transaction) => {
        await entries.remove(spent, transaction)
        fetched = await entries.fetch(transaction, queue, count)
        claimed = await this.shared.claim(transaction, fetched)
      })
      if (!hasLanes(queue)) this.spent.splice(0, spent.length)
    } catch (error) {
      this.stirred.add(queue)
      const uncertain = claimed
      claimed = uncertain.length > 0 ? await peers.patiently(() => this.shared.stillClaimed(uncertain)) : []
      if (claimed.length === 0) throw error
    }
    const stale: Entry[] = []
    for (const entry of fetched) {
      const job = claimed.find(({ id, attempts }) => id === entry.job && attempts === entry.attempts + 1)
      if (job) this.start(entry, job)
      else stale.push(entry)
    }
    // Last, as it may fail, and a job that is claimed must start.
    for (const entry of stale) await this.dropIfStale(entry)
    return fetched.length
  }

  private start(entry: Entry, job: Job): void {
    const running = this.worker.run(job).then(() => void this.spent.push(entry), this.worker.onFault)
    this.held.set(
      entry,
      running.then(() => {
        this.held.delete(entry)
        if (hasLanes(entry.queue)) this.stirred.add(entry.queue)
        void this.taking.ask()
      }),
    )
  }

  /** For an entry whose job was cancelled, or whose heartbeat stopped. If this fails too, it comes round again. */
  private async dropIfStale(entry: Entry): Promise<void> {
    const job = await this.context.jobs.get(entry.job)
    // Its worker keeps the entry alive again. If that is dead, the job is settled when its lease runs out.
    if (job?.status === 'running' && job.attempts === entry.attempts + 1) return
    if (job?.status === 'pending') await this.shared.offer(this.worker, job.id)
    this.spent.push(entry)
  }
}
