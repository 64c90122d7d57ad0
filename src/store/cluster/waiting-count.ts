const GOOD_FOR_MS = 1000
/** Counting takes no more than this share of the time, however many callers are being turned away. */
const COUNTING_SHARE = 0.1

/**
 * How many jobs wait in the whole cluster, without a count for each that is submitted: the last count, and what this
 * process has added since. So each other server may pass a limit by what it accepts in a second.
 */
export class WaitingCount {
  private estimate = 0
  private countedAt = Number.NEGATIVE_INFINITY
  private tookMs = 0
  private counting: Promise<void> | null = null

  constructor(private readonly count: () => Promise<number>) {}

  add(): void {
    this.estimate++
  }

  async hasReached(limit: number): Promise<boolean> {
    const age = performance.now() - this.countedAt
    // The estimate does not fall as jobs start, so a refusal wants a newer count. A small one costs nothing.
    const isDoubtful = this.estimate >= limit && (limit < 1000 || age > this.tookMs / COUNTING_SHARE)
    if (isDoubtful || age > GOOD_FOR_MS) {
      this.counting ??= this.recount().finally(() => {
        this.counting = null
      })
      await this.counting
    }
    return this.estimate >= limit
  }

  private async recount(): Promise<void> {
    const start = performance.now()
    this.estimate = await this.count()
    this.countedAt = performance.now()
    this.tookMs = this.countedAt - start
  }
}
