import { keepBusy } from './keep-busy'

type Waiter = (admitted: boolean) => void

/**
 * Lets the jobs of all parents into the queue no faster than they can run. So a parent with a million
 * items holds a few rows of the queue, and a job sent by itself waits only for the next free slot.
 * Parents take turns, so a small run does not wait behind a large one either.
 */
export class JobWindow {
  private used = 0
  /** By parent, in the order of their turns. */
  private readonly waiting = new Map<string, Waiter[]>()

  private readonly lanes = new Map<string, JobWindow>()

  /** The size changes as workers come and go. */
  constructor(readonly size: () => number) {}

  /** `work` starts one job and awaits its end. Null, with `work` not called, when the parent is dismissed. */
  async inTurn<T>(parentId: string, work: () => Promise<T>): Promise<T | null> {
    if (this.used < this.size() && this.waiting.size === 0) this.used++
    else if (!(await new Promise<boolean>((wake) => this.waiting.getOrInsert(parentId, []).push(wake))))
      return null
    try {
      return await work()
    } finally {
      this.passOn()
    }
  }

  /** For jobs that run one at a time: only the first of a lane takes a place, and others' jobs pass the rest. */
  async inLane<T>(lane: string, parentId: string, work: () => Promise<T>): Promise<T | null> {
    const line = this.lanes.getOrInsertComputed(lane, () => new JobWindow(() => 1))
    try {
      return await line.inTurn(parentId, () => this.inTurn(parentId, work))
    } finally {
      if (line.used === 0) this.lanes.delete(lane)
    }
  }

  /** Calls `work` for 0, 1, 2…, with only as many under way as could run. `work` must not reject. */
  forEach(count: number, work: (item: number) => Promise<void>): Promise<void> {
    if (count === 1) return work(0)
    let next = 0
    return keepBusy(
      () => Math.min(count, this.size()),
      async () => next < count && work(next++).then(() => true),
    )
  }

  /** Turns away all that wait for this parent's turn. */
  dismiss(parentId: string): void {
    for (const wake of this.waiting.get(parentId) ?? []) wake(false)
    this.waiting.delete(parentId)
    for (const line of this.lanes.values()) line.dismiss(parentId)
  }

  private passOn(): void {
    this.used--
    for (const [parentId, waiters] of this.waiting) {
      if (this.used >= this.size()) return
      this.waiting.delete(parentId)
      if (waiters.length > 1) this.waiting.set(parentId, waiters)
      this.used++
      waiters.shift()?.(true)
    }
  }
}
