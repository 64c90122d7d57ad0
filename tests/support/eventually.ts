/** Calls `probe` until it gives something truthy. The deadline only ends a test that would hang. */
export async function eventually<T>(probe: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  const deadline = Date.now() + seconds * 1000
  for (;;) {
    const found = await probe()
    if (found) return found
    if (Date.now() > deadline) throw new Error(`Still not so after ${seconds} s: ${probe}`)
    await Bun.sleep(25)
  }
}
