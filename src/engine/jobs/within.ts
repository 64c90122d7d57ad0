/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** Waits for `work`, but no longer than this. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  const over = Promise.withResolvers<void>()
  const timer = setTimeout(over.resolve, Math.min(milliseconds, LONGEST_TIMER_MS))
  await Promise.race([work, over.promise]).finally(() => clearTimeout(timer))
}
