import { Doorway } from './doorway'
import type { Job } from './job-record'
import type { JobStore } from './jobs'
import { Lanes } from './lanes'
import type { Peers } from './peers'
import type { Presence } from './presence'
import type { JobQueue, JobWorker, Said } from './queue'
import type { Reserve } from './reserve'
import { saveSaid } from './save-said'
import type { Database } from './schema'
import { now } from './schema'
import { Turns } from './turns'

const RECOVER_EVERY_MS = 5000
const RETRY_CLAIM_MS = 1000
/** Other waiting jobs are read back when their turn comes, so that memory does not grow with the queue. */
const HELD = { jobs: 1000, inputBytes: 16 * 1024 }

interface TableQueueOptions {
  concurrency: number
  /** A server runs the jobs that dead processes left pending. A passing command runs only its own. */
  adopts: boolean
}

export interface WorkParts {
  database: Database
  jobs: JobStore
  presence: Presence
  reserve: Reserve
}

/** The queue on SQLite: the pending rows of the job table, with their order kept in memory. */
export class TableQueue implements JobQueue {
  private readonly database: Database
  private readonly jobs: JobStore
  private readonly presence: Presence
  private readonly reserve: Reserve
  private readonly pending = new Map<string, Job | null>()
  private readonly pendingWithParent = new Set<string>()
  private readonly lanes = new Lanes()
  private readonly running = new Set<Promise<void>>()
  private readonly doorway = new Doorway((job) => this.addPending(job))
  private busySlots = 0
  private worker: JobWorker | null = null
  private recovering: Promise<void> = Promise.resolve()
  /** Jobs reach their lanes in order, though some must be read back first. */
  private readonly turns = new Turns()
  private timer: Timer | undefined

  constructor(
    parts: WorkParts,
    private readonly peers: Peers,
    private readonly options: TableQueueOptions,
  ) {
    this.database = parts.database
    this.jobs = parts.jobs
    this.presence = parts.presence
    this.reserve = parts.reserve
  }

  async submit(job: Job): Promise<boolean> {
    const lane = await this.worker?.laneOf(job)
    const { worker } = this
    if (!worker || lane !== null || this.pending.size > 0) return this.addPending(job)
    return this.hasFreeSlot() ? this.startAtOnce(worker, job) : this.doorway.wait(job)
  }

  resubmit(id: string): void {
    this.pending.set(id, null)
    this.fillSlots()
  }

  withdraw(id: string): void {
    this.pending.delete(id)
    this.pendingWithParent.delete(id)
    this.lanes.withdraw(id)
  }

  hasWaiting(count: number): boolean {
    return this.pending.size + this.lanes.size + this.doorway.size - this.pendingWithParent.size >= count
  }

  /** A job is taken only from a process that is dead for certain. */
  async save({ id }: Job, said: Said): Promise<boolean> {
    await saveSaid(this.database, id, said)
    return true
  }

  async work(worker: JobWorker): Promise<void> {
    this.worker = worker
    await this.recover(worker)
    if (!this.options.adopts) return
    this.timer = setInterval(() => {
      this.recovering = this.recovering.then(() => this.recover(worker)).catch(worker.onFault)
    }, RECOVER_EVERY_MS).unref()
  }

  async stop(): Promise<void> {
    this.worker = null
    this.doorway.clear()
    clearInterval(this.timer)
    await Promise.all([this.recovering, ...this.running])
  }

  /** It is recorded as running, which saves the write that would claim it. */
  private async startAtOnce(worker: JobWorker, job: Job): Promise<boolean> {
    const started: Job = { ...job, status: 'running', attempts: 1, startedAt: now() }
    const inserted = this.jobs.insert(started, this.presence.id)
    this.occupySlot(worker, (onRan) =>
      inserted.then(
        (size) => (size === null ? undefined : worker.run(started, onRan)),
        () => {}, // The caller is told, below.
      ),
    )
    return (await inserted) !== null
  }

  private async addPending(job: Job): Promise<boolean> {
    const size = await this.jobs.insert(job, this.presence.id)
    if (size === null) return false
    this.pending.set(job.id, size <= HELD.inputBytes && this.pending.size < HELD.jobs ? job : null)
    if (job.place) this.pendingWithParent.add(job.id)
    this.fillSlots()
    return true
  }

  private hasFreeSlot(): boolean {
    return this.busySlots < this.options.concurrency
  }

  private fillSlots(): void {
    const { worker } = this
    if (!worker) return
    for (const [id, held] of this.pending) {
      if (!this.hasFreeSlot()) return
      this.withdraw(id)
      this.occupySlot(worker, () => this.claimAndRun(worker, id, held))
    }
    while (this.doorway.size > 0 && this.hasFreeSlot())
      this.doorway.admitNext((job) => this.startAtOnce(worker, job))
  }

  /** `lane` is given when the job has just had it passed on. */
  private async claimAndRun(worker: JobWorker, id: string, held: Job | null, lane?: string): Promise<void> {
    let entered = lane
    let claimed: Job | null = null
    try {
      const { job, wanted } = await this.turns.take(() => this.enterLane(worker, id, held, lane))
      if (!job) return
      entered ??= wanted
      claimed = await this.reserve.spendOn(() => this.jobs.claim(job, this.presence.id))
      if (claimed) await worker.run(claimed)
    } catch (error) {
      if (!claimed) {
        // In its slot, or all the jobs that wait would fail alike, again and again.
        await Bun.sleep(RETRY_CLAIM_MS)
        this.resubmit(id)
      }
      throw error
    } finally {
      if (entered) this.passOn(entered)
    }
  }

  /** Gives no job when it is gone, or must wait in its lane. */
  private async enterLane(
    worker: JobWorker,
    id: string,
    held: Job | null,
    lane?: string,
  ): Promise<{ job?: Job; wanted?: string }> {
    const job = held ?? (await this.jobs.get(id))
    const wanted = job && !lane ? await worker.laneOf(job) : null
    if (!job || !wanted) return { job }
    if (this.lanes.enter(wanted, id)) return { job, wanted }
    if (job.place) this.pendingWithParent.add(id)
    return {}
  }

  /** The next job of a lane takes over the slot of the one that is ending. */
  private passOn(lane: string): void {
    const next = this.lanes.leave(lane)
    if (next === undefined || !this.worker) return
    this.withdraw(next)
    const { worker } = this
    this.occupySlot(worker, () => this.claimAndRun(worker, next, null, lane))
  }

  /** `work` may free the slot before it ends, so that one commit holds its job's end and the next one's start. */
  private occupySlot(worker: JobWorker, work: (free: () => void) => Promise<void>): void {
    let isHeld = true
    const free = (): void => {
      if (!isHeld) return
      isHeld = false
      this.busySlots--
      this.fillSlots()
    }
    this.busySlots++
    const slot: Promise<void> = work(free)
      .catch(worker.onFault)
      .then(() => {
        this.running.delete(slot)
        free()
      })
    this.running.add(slot)
  }

  private async recover(worker: JobWorker): Promise<void> {
    for (const other of await this.jobs.workersWithUnfinished()) {
      if (await this.peers.isAlive(other)) continue
      for (const job of await this.jobs.runningOf(other)) await worker.settleInterrupted(job)
      if (!this.options.adopts) continue
      for (const id of await this.jobs.adoptPending(other, this.presence.id)) this.pending.set(id, null)
    }
    this.fillSlots()
    this.presence.sweep()
  }
}
