import type { Job } from './job-record'

export interface JobWorker {
  /** Runs a job that is marked as running, and records its end. Its slot is free when this resolves. */
  run(job: Job): Promise<void>
  /** Jobs that have the same lane run one at a time. Null for most. */
  laneOf(job: Job): Promise<string | null>
  /** Settles a running job whose process died: it ends, or becomes pending again. */
  settleInterrupted(job: Job): Promise<void>
  /** A fault outside any job's own run, such as a full disk. */
  onFault(error: unknown): void
}

/** Gets each accepted job to exactly one worker, through crashes. */
export interface JobQueue {
  /**
   * Records a pending job. Once this resolves, the job survives the death of any process.
   * False, with nothing done, when another job has its place.
   */
  submit(job: Job): Promise<boolean>
  /** Offers a job that was put back to pending. */
  resubmit(id: string): void
  /** Frees the place of a job that ended while it waited. */
  withdraw(id: string): void
  /** Leaves out the jobs that have a parent, which come a few at a time. */
  waiting(): number
  /** Starts to hand out jobs, after settling what dead processes left behind. */
  work(worker: JobWorker): Promise<void>
  /** Hands out no more, and resolves when those handed out have ended. Pending jobs stay recorded. */
  stop(): Promise<void>
}
