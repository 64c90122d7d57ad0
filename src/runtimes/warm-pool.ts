export interface Poolable {
  readonly alive: boolean
  dispose(): Promise<void>
}

interface Idle<T> {
  key: string
  member: T
  since: number
}

/** Keeps idle processes for the next job. They leave by age and by count, the longest idle first. */
export class WarmPool<T extends Poolable> {
  private idle: Idle<T>[] = []
  private readonly leaving = new Set<Promise<void>>()
  private readonly timer: Timer
  private closed = false

  constructor(
    private readonly mostIdle: number,
    idleSeconds: number,
  ) {
    const expire = (): void => this.evict(({ since }) => performance.now() - since > idleSeconds * 1000)
    this.timer = setInterval(expire, Math.min(idleSeconds, 10) * 1000).unref()
  }

  /** The longest idle one, which has had the most time to get its next process ready. */
  take(key: string): T | undefined {
    for (;;) {
      const index = this.idle.findIndex((entry) => entry.key === key)
      const member = index < 0 ? undefined : this.idle.splice(index, 1)[0]?.member
      if (!member || member.alive) return member
      this.discard(member)
    }
  }

  /** How long the one that `take` would give has been idle. Infinite when there is none. */
  idleMs(key: string): number {
    return (
      performance.now() - (this.idle.find((entry) => entry.key === key)?.since ?? Number.NEGATIVE_INFINITY)
    )
  }

  count(key: string): number {
    return this.idle.filter((entry) => entry.key === key).length
  }

  put(key: string, member: T): void {
    this.idle.push({ key, member, since: performance.now() })
    if (this.closed || this.idle.length > this.mostIdle) this.evict((entry) => entry === this.idle[0])
  }

  discard(member: T): void {
    const gone: Promise<void> = member.dispose().finally(() => this.leaving.delete(gone))
    this.leaving.add(gone)
  }

  /** Ends the idle ones that match, and waits until all that are leaving have left. */
  async drain(matches: (member: T) => boolean): Promise<void> {
    this.evict(({ member }) => matches(member))
    await Promise.all(this.leaving)
  }

  close(): Promise<void> {
    this.closed = true
    clearInterval(this.timer)
    return this.drain(() => true)
  }

  private evict(matches: (entry: Idle<T>) => boolean): void {
    const evicted = new Set(this.idle.filter(matches))
    this.idle = this.idle.filter((entry) => !evicted.has(entry))
    for (const { member } of evicted) this.discard(member)
  }
}
