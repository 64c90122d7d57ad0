import { isOutage } from '../peers'

const PAUSE = { firstMs: 25, mostMs: 1000 }
const LAST_CHANCE_MS = 5000

/** Waits out the database's outages, for as long as this process means to stay. */
export class Patience {
  private endsAt = Number.POSITIVE_INFINITY

  async patiently<T>(work: (again: boolean) => Promise<T>): Promise<T> {
    for (let tries = 0; ; tries++) {
      try {
        return await work(tries > 0)
      } catch (error) {
        if (!isOutage(error) || performance.now() >= this.endsAt) throw error
      }
      await pauseAfter(tries)
    }
  }

  lose(afterMs = LAST_CHANCE_MS): void {
    this.endsAt = Math.min(this.endsAt, performance.now() + afterMs)
  }
}

/** Uneven, so that not all processes come back in the same moment. */
export function pauseAfter(tries: number): Promise<void> {
  return Bun.sleep(Math.min(PAUSE.firstMs * 2 ** tries, PAUSE.mostMs) * (0.5 + Math.random() / 2))
}
