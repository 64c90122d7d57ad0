import { MEMBERS_TOPIC, unlessOutage } from '../peers'
import type { JobWorker } from '../queue'
import { kindIn } from './entries'
import type { QueueContext, SharedJobs } from './shared-jobs'

const REMARKS_AT_A_TIME = 200
/** After an outage, the others get this many beats to show that they are still there. */
const STEADY_BEATS = 3

/** What one process does for all, once in each beat. Any two may do it at once. */
export class Upkeep {
  private supervisedAt = 0
  private isSupervising = false

  constructor(
    private readonly context: QueueContext,
    private readonly shared: SharedJobs,
    private readonly worker: JobWorker,
  ) {}

  async run(): Promise<void> {
    const { peers, entries, self, leaseSeconds } = this.context
    if (await peers.lease.endExpired()) peers.tell(MEMBERS_TOPIC, self)
    await this.settleTheDead()
    if (peers.steadyBeats < STEADY_BEATS) return
    await this.remarkOnUntaken()
    if (this.isSupervising || Date.now() - this.supervisedAt < (leaseSeconds * 1000) / 2) return
    this.supervisedAt = Date.now()
    this.isSupervising = true
    // Not awaited: it may rebuild an index, and the dead must be settled meanwhile.
    void entries
      .supervise()
      .catch(unlessOutage(this.worker.onFault))
      .finally(() => {
        this.isSupervising = false
      })
  }

  async settleTheDead(): Promise<void> {
    const { shared, worker } = this
    const { jobs, entries, peers } = this.context
    for (const dead of await shared.deadHolders()) {
      for (const job of await jobs.runningOf(dead)) {
        // It may have come back meanwhile, and taken this job since.
        if (await peers.isAlive(dead)) break
        await worker.settleInterrupted(job)
        const { entry } = await shared.entryOf(worker, job)
        await entries.remove([{ ...entry, attempts: job.attempts - 1 }])
      }
      for (const id of await jobs.unfinishedOf(dead, 'pending')) await shared.offer(worker, id)
    }
  }

  /** A job that no live process takes stays pending, as one may be on its way. But it says so. */
  async remarkOnUntaken(): Promise<void> {
    const { entries, peers } = this.context
    const queues = await entries.waitingIn()
    if (queues.length === 0) return
    await peers.members()
    for (const queue of queues.filter((name) => peers.slotsFor(kindIn(name)) === 0)) {
      for (const id of await entries.silentJobsIn(queue, REMARKS_AT_A_TIME)) {
        await this.shared.remark(id, this.worker.whyUntaken(kindIn(queue)))
        this.worker.onSaved(id)
      }
    }
  }
}
