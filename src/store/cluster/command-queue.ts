import type { Job } from '../job-record'
import type { Peers } from '../peers'
import type { JobQueue, JobWorker, Said } from '../queue'

/**
 * The queue of a command that has a database URL and no server. Its jobs go to the cluster when a live process takes
 * their kind. Otherwise it runs them itself, as on a laptop. It never takes another's job, as it is about to leave.
 */
export class CommandQueue implements JobQueue {
  private readonly ownIds = new Set<string>()
  private worker: JobWorker | null = null

  constructor(
    private readonly shared: JobQueue,
    private readonly own: JobQueue,
    private readonly peers: Peers,
  ) {}

  async submit(job: Job): Promise<boolean> {
    if (await this.isForOthers(job)) return this.shared.submit(job)
    this.ownIds.add(job.id)
    return this.own.submit(job)
  }

  resubmit(id: string): void | Promise<void> {
    return this.queueOf(id).resubmit(id)
  }

  withdraw(id: string): void {
    this.queueOf(id).withdraw(id)
  }

  hasWaiting(count: number): boolean | Promise<boolean> {
    return this.shared.hasWaiting(count)
  }

  save(job: Job, said: Said): Promise<boolean> {
    return this.shared.save(job, said)
  }

  async work(worker: JobWorker): Promise<void> {
    this.worker = worker
    await this.shared.work(worker)
    await this.own.work(worker)
  }

  async stop(): Promise<void> {
    await Promise.all([this.shared.stop(), this.own.stop()])
  }

  private async isForOthers(job: Job): Promise<boolean> {
    const { worker, peers } = this
    if (!worker) return false
    return peers.slotsFor(await worker.kindOf(job)) > 0 || !(await worker.mayRunHere(job))
  }

  private queueOf(id: string): JobQueue {
    return this.ownIds.has(id) ? this.own : this.shared
  }
}
