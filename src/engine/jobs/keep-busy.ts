/**
 * Calls `step` again and again, `width()` at a time, until one gives false. The width is asked for after each step,
 * so work that is under way spreads to the workers that join.
 */
export function keepBusy(width: () => number, step: () => Promise<boolean>): Promise<void> {
  const done = Promise.withResolvers<void>()
  let lanes = 0
  let isOver = false
  async function lane(): Promise<void> {
    while (!isOver && (await step())) widen()
    isOver = true
    if (--lanes === 0) done.resolve()
  }
  function widen(): void {
    while (!isOver && lanes < Math.max(1, width())) {
      lanes++
      lane().catch(done.reject)
    }
  }
  widen()
  return done.promise
}
