import type { LogEntry } from '../model/job'
import type { ClusterSettings } from './cluster/cluster-settings'
import type { SoFar } from './job-output'
import type { Job } from './job-record'
import type { Role } from './peers'

export interface WorkOptions {
  home: string
  databaseUrl?: string | null
  concurrency: number
  role: Role
  cluster?: ClusterSettings
}

export interface JobWorker {
  /** Runs a job that is marked as running, and records its end. `onRan` is called between the two. */
  run(job: Job, onRan?: () => void): Promise<void>
  /** Jobs that have the same lane run one at a time. Null for most. */
  laneOf(job: Job): Promise<string | null>
  /** What a machine needs to run it, such as `python-3.12`. */
  kindOf(job: Job): Promise<string>
  /** The kinds that this process takes from a queue that is shared. */
  kinds(): Promise<string[]>
  /** False when it needs lasting data that is in another home. */
  mayRunHere(job: Job): Promise<boolean>
  /** Tells whoever waits for a pending job of this kind that no process takes it, and what to do. */
  whyUntaken(kind: string): string
  /** Settles a running job whose process died: it ends, or becomes pending again. */
  settleInterrupted(job: Job): Promise<void>
  /** The queue has added to a job's log. */
  onSaved(id: string): void
  /** A fault outside any job's own run, such as a full disk. */
  onFault(error: unknown): void
}

/** What a job has said since it was last saved. */
export interface Said {
  entries: LogEntry[]
  soFar: Partial<SoFar>
}

/** Gets each accepted job to exactly one worker, through crashes. */
export interface JobQueue {
  /**
   * Records a pending job. Once this resolves, the job survives the death of any process.
   * False, with nothing done, when another job has its place.
   */
  submit(job: Job): Promise<boolean>
  /** Offers a job that was put back to pending. */
  resubmit(id: string): void | Promise<void>
  /** Frees the place of a job that ended while it waited. */
  withdraw(id: string): void
  /** Whether this many jobs wait. It leaves out those that have a parent, which come a few at a time. */
  hasWaiting(count: number): boolean | Promise<boolean>
  /** Stores what a job that runs here has said. False, with nothing stored, when it has been taken away. */
  save(job: Job, said: Said): Promise<boolean>
  /** Starts to hand out jobs, after settling what dead processes left behind. */
  work(worker: JobWorker): Promise<void>
  /** Hands out no more, and resolves when those handed out have ended. Pending jobs stay recorded. */
  stop(): Promise<void>
}
