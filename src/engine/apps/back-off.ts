const MOST_RETRIES = 6
const STABLE_MS = 60_000

/** The waits between the retries of an app that keeps failing. */
export class BackOff {
  private retries = 0

  constructor(private readonly firstSeconds: number) {}

  /** The seconds to wait after a run of this length, or null when it is time to give up. */
  next(ranMs: number): number | null {
    if (ranMs >= STABLE_MS) this.reset()
    return this.retries < MOST_RETRIES ? this.firstSeconds * 2 ** this.retries++ : null
  }

  reset(): void {
    this.retries = 0
  }
}
