/** How long an ended process's output is still read. One that it left behind could hold the pipes for ever. */
export const DRAIN_MS = 2000

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** Waits for `pending`, but no longer than this. Unlike a race with a sleep, it leaves no timer behind. */
export async function waitAtMost(milliseconds: number, pending: Promise<unknown>): Promise<void> {
  const late = Promise.withResolvers<void>()
  const timer = setTimeout(late.resolve, Math.min(milliseconds, LONGEST_TIMER_MS))
  await Promise.race([pending, late.promise]).finally(() => clearTimeout(timer))
}
