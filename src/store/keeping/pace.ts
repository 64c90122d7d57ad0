const SLICE_MS = 10

/** For a long loop to await at each step: every few milliseconds, it lets the server answer others. */
export function pacer(): () => Promise<void> | undefined {
  let due = performance.now() + SLICE_MS
  return () => {
    if (performance.now() < due) return undefined
    return Bun.sleep(1).then(() => {
      due = performance.now() + SLICE_MS
    })
  }
}
