import type { Job } from './job-record'

/** Short enough that no caller notices, and long enough for a few quick jobs to end. */
const PATIENCE_MS = 20

interface Arrival {
  job: Job
  since: number
  /** Takes the outcome of recording it. */
  answer(isNew: Promise<boolean>): void
}

/**
 * Where a job waits a moment for a slot before it is recorded, as one that gets a slot needs a write less. Its caller
 * has had no answer yet, so no accepted job is here.
 */
export class Doorway {
  private readonly line: Arrival[] = []
  private timer: Timer | undefined

  constructor(private readonly recordAsPending: (job: Job) => Promise<boolean>) {}

  get size(): number {
    return this.line.length
  }

  wait(job: Job): Promise<boolean> {
    this.timer ??= setTimeout(this.look, PATIENCE_MS)
    return new Promise((answer) => this.line.push({ job, since: performance.now(), answer }))
  }

  admitNext(start: (job: Job) => Promise<boolean>): void {
    const next = this.line.shift()
    next?.answer(start(next.job))
  }

  /** Records all that wait, in their order. */
  clear(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    for (const { job, answer } of this.line.splice(0)) answer(this.recordAsPending(job))
  }

  private readonly look = (): void => {
    const left = (this.line[0]?.since ?? 0) + PATIENCE_MS - performance.now()
    if (left > 0) this.timer = setTimeout(this.look, left)
    else this.clear()
  }
}
